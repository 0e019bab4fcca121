import type { IHttpResponse } from 'angular';

/** A failed request, in words. */
export function describeFailure(reason: unknown): string {
  const { status } = reason as IHttpResponse<unknown>;
  return status > 0
    ? `The server answered ${status}`
    : 'The network failed';
}
