import type { RequestKey } from '../cache/request-key';
import type { HttpCall } from '../http-tap/http-call';
import type { TappedRequest } from '../http-tap/tap';

interface Undelivered {
  readonly call: HttpCall;
  readonly hash: string;
}

/** The calls of one rule with `latest`. A call supersedes the different ones of earlier digests. */
export class LatestCalls {
  private ofEarlierDigests: Undelivered[] = [];
  private ofThisDigest: Undelivered[] = [];
  private digest: number | undefined;
  /** The calls whose responses are in the interceptors now, by URL and body. */
  private inInterceptors = new Map<string, HttpCall>();

  /** Returns a function to call as the response of this call enters the interceptors. */
  add(call: HttpCall, request: TappedRequest, key: RequestKey, digest: number): () => void {
    const { inInterceptors } = this;
    // An interceptor's repeat may have a config of its own, and has other headers after a login.
    const urlAndBody = `${key.address} ${request.body}`;
    // The first call waits for its repeat, so a repeat neither supersedes nor is superseded.
    if (!call.isRepeat && !inInterceptors.has(urlAndBody)) this.supersede(call, key.hash, digest);
    return () => {
      inInterceptors.set(urlAndBody, call);
      call.onVerdict(() => inInterceptors.delete(urlAndBody));
    };
  }

  private supersede(call: HttpCall, hash: string, digest: number): void {
    if (digest !== this.digest) {
      this.digest = digest;
      this.ofEarlierDigests = this.ofEarlierDigests.concat(this.ofThisDigest.splice(0));
    }
    this.ofEarlierDigests = this.ofEarlierDigests.filter((earlier) => {
      earlier.call.isSuperseded = earlier.hash !== hash;
      return !earlier.call.isSuperseded && !earlier.call.hasEnded;
    });
    this.ofThisDigest.push({ call, hash });
  }
}
