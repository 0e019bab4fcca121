import type { Dictionary } from '../util/values';
import { Refusal } from './refusal';

export type Answer = [status: number, body: unknown, headers?: Dictionary<string>];
export type Handler = (url: string, body: unknown) => Answer;

export const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];

/** What one URL answers. `HEAD` goes by `GET`. */
export type Handlers = Partial<Record<Exclude<Method, 'HEAD'>, Handler>>;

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
  ): { respond(answer: (method: string, url: string, body: unknown) => MockResponse): unknown };
}

const STATUS_TEXT: Record<number, string> = {
  200: 'OK',
  201: 'Created',
  400: 'Bad Request',
  404: 'Not Found',
  409: 'Conflict',
  507: 'Insufficient Storage',
};

function answerOrRefuse(act: () => Answer): Answer {
  try {
    return act();
  } catch (error) {
    if (error instanceof Refusal) return [error.status, error.body];
    throw error;
  }
}

/** Sends text, as a server does: the mock would copy objects in quadratic time. */
export function respondWith(method: Method, act: () => Answer): MockResponse {
  const [status, body, headers] = answerOrRefuse(act);
  return [
    status,
    method === 'HEAD' ? '' : JSON.stringify(body),
    { ...headers, 'Content-Type': 'application/json' },
    STATUS_TEXT[status],
    'complete',
  ];
}
