import type { Dictionary } from '../util/values';
import { addressOf, pathOf } from '../util/url';
import type { Actions, Answer } from './actions';
import { BadRequest, decode } from './bad-request';

type MockResponse = [number, string, Dictionary<string>, string, string];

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
};

function answerOrRefuse(act: () => Answer): Answer {
  try {
    return act();
  } catch (error) {
    if (error instanceof BadRequest) return [400, error.body];
    throw error;
  }
}

/** Sends text, as a server does: the mock would copy objects in quadratic time. */
function toResponse([status, body, headers = {}]: Answer): MockResponse {
  headers['Content-Type'] = 'application/json';
  return [status, JSON.stringify(body), headers, STATUS_TEXT[status], 'complete'];
}

/** A slash at the end makes the root a path too, where an empty one would be the page's. */
function isSamePath(one: string, other: string): boolean {
  return addressOf(`${one}/`) === addressOf(`${other}/`);
}

export function addRoutes(
  backend: MockBackend,
  listPath: string,
  itemPath: string,
  actions: Actions,
): void {
  function route(
    method: string,
    matches: (path: string) => boolean,
    act: (url: string, body: unknown) => Answer,
  ): void {
    backend
      .when(method, (url) => matches(pathOf(url)))
      .respond((_, url, body) => toResponse(answerOrRefuse(() => act(url, body))));
  }

  function recordRoute(method: string, action: 'read' | 'merge' | 'replace' | 'remove'): void {
    const idIn = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
    route(
      method,
      (path) => /\/[^/]+$/.test(path) && isSamePath(path.replace(/\/[^/]+$/, ''), itemPath),
      (url, body) => actions[action](decode(idIn(pathOf(url))), body),
    );
  }

  route(
    'GET',
    (path) => isSamePath(path, listPath),
    (url) => actions.list(url),
  );
  route(
    'POST',
    (path) => isSamePath(path, itemPath),
    (_, body) => actions.createOrMerge(body),
  );
  recordRoute('GET', 'read');
  recordRoute('POST', 'merge');
  recordRoute('PATCH', 'merge');
  recordRoute('PUT', 'replace');
  recordRoute('DELETE', 'remove');
}
