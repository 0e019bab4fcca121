import type { Dictionary } from '../util/values';
import { Refusal } from './refusal';

export type Reply = [status: number, body: unknown, headers?: Dictionary<string>];
export type Handler = (url: string, body: unknown) => Reply;

export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];

/** What one URL serves. `HEAD` goes by `GET`. */
export type Handlers = Partial<Record<Exclude<Method, 'HEAD'>, Handler>>;

/** Hears of a throw in `validate`, `envelope` or an action. */
export type OnBug = (error: unknown) => void;

type MockResponse = [
  status: number,
  body: string,
  headers: Dictionary<string>,
  statusText: string,
  xhrStatus: string,
];

/** The part of the mock `$httpBackend` that is used here. */
export interface MockBackend {
  when(
    method: string,
    matches: (url: string) => boolean,
  ): {
    respond(reply: (method: string, url: string, body: unknown) => MockResponse): unknown;
    /** Only ngMockE2E has it. */
    passThrough?: unknown;
  };
}

const STATUS_TEXT: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  409: 'Conflict',
  422: 'Unprocessable Entity',
  500: 'Internal Server Error',
  507: 'Insufficient Storage',
};

function replyOrRefuse(act: () => Reply, onBug?: OnBug): Reply {
  try {
    return act();
  } catch (error) {
    if (error instanceof Refusal) return [error.status, error.body];
    if (!onBug) throw error;
    onBug(error);
    return [500, { error: String(error) }];
  }
}

/** Sends text, as a server does: the mock would copy objects in quadratic time. */
export function respondWith(method: Method, act: () => Reply, onBug?: OnBug): MockResponse {
  const [status, body, headers] = replyOrRefuse(act, onBug);
  return [
    status,
    method === 'HEAD' ? '' : JSON.stringify(body),
    { ...headers, 'Content-Type': 'application/json' },
    STATUS_TEXT[status] ?? '',
    'complete',
  ];
}
