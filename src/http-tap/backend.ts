// What passes between `$http` and `$httpBackend`.
import type { Dictionary } from '../util/values';

/** The arguments of the backend's callback. */
export type BackendResponse = [
  status: number,
  body?: unknown,
  headers?: string | null,
  statusText?: string,
  xhrStatus?: string,
];

export type Respond = (response: BackendResponse) => void;

/** A request as the server will get it, after transforms and interceptors. */
export interface SentRequest {
  /** In upper case. */
  readonly method: string;
  /** With its query. */
  readonly url: string;
  readonly body: unknown;
  readonly headers: Dictionary | undefined;
  readonly withCredentials: unknown;
  readonly responseType: unknown;
}

/** Passes a request on towards the backend. */
export type Transmit<Request> = (request: Request, respond: Respond) => void;

export const XHR_STATUS = 4;

/** Tells `onEnd` before `respond`, and also if `send` throws, as at a bad header or in a mock. */
export function sendAndReport(
  send: (respond: Respond) => void,
  onEnd: Respond,
  respond: Respond,
): void {
  let hasEnded = false;
  try {
    send((response) => {
      hasEnded = true;
      onEnd(response);
      respond(response);
    });
  } catch (error) {
    if (!hasEnded) onEnd([-1, null, null, '', 'error']);
    throw error;
  }
}
