import { hasMethod, propertyOf } from '../../util/values';

/** The part of ngMock's `$httpBackend` that holds the requests. Each `false` spares a digest. */
export interface FlushableBackend {
  /** Before AngularJS 1.5.9 there is no `skip`, and `digest` is the second argument. */
  flush(count: number, skip: false, digest: false): void;
  verifyNoOutstandingRequest(digest: false): void;
}

/** ngMock says whether a request waits only by throwing. A spec's own backend has none to answer. */
export function hasWaitingRequest(backend: FlushableBackend): boolean {
  if (!hasMethod(backend, 'flush') || !hasMethod(backend, 'verifyNoOutstandingRequest'))
    return false;
  try {
    backend.verifyNoOutstandingRequest(false);
    return false;
  } catch {
    return true;
  }
}

/** Answers the request that has waited longest. Returns false if there is no request. */
export function answerNextRequest(backend: FlushableBackend): boolean {
  try {
    backend.flush(1, false, false);
  } catch (error) {
    const message = String(propertyOf(error, 'message'));
    if (/^No pending request to flush/.test(message)) return false;
    // A flush ends by checking every `expect`, but an expected request may yet come, as a retry does.
    if (!/^Unsatisfied requests/.test(message)) throw error;
  }
  return true;
}
