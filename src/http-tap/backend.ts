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

export function isSuccess(status: unknown): boolean {
  return (status as number) >= 200 && (status as number) < 300;
}

/** Whether a method never changes anything on the server. */
export function isSafe(method: string): boolean {
  return /^(GET|HEAD|OPTIONS|JSONP)$/.test(method);
}

export function isWrite(method: string): boolean {
  return /^(POST|PUT|PATCH|DELETE)$/.test(method);
}
