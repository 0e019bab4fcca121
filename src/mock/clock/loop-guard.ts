import type { SentRequest } from '../../http-tap/backend';

/** Far more than a spec does on purpose, and reached within seconds. */
const MAX_FOLLOW_UPS = 10000;

/**
 * Stops work that starts more work for ever within one instant. It counts the links of a chain,
 * so any number of requests may be sent side by side.
 */
export class LoopGuard {
  private followUps = 0;
  private lastRequest: SentRequest | undefined;
  private hasUncountedRequest = false;

  /** Time has passed. */
  reset(): void {
    this.followUps = 0;
    this.lastRequest = undefined;
  }

  noteRequest(request: SentRequest): void {
    this.lastRequest = request;
    this.hasUncountedRequest = true;
  }

  countIfRequestSent(): void {
    if (this.hasUncountedRequest) this.count();
  }

  count(): void {
    this.hasUncountedRequest = false;
    if (++this.followUps <= MAX_FOLLOW_UPS) return;
    const last = this.lastRequest;
    throw new Error(
      `[$qUtils:loop] $mockClock: time cannot pass, because over ${MAX_FOLLOW_UPS} ` +
        (last
          ? `requests or timeouts followed each other with no wait. The last request was ${last.method} ${last.url}. If it is a long poll, give it a $httpDelay`
          : 'timeouts followed each other with no wait. Give the $timeout that repeats a delay'),
    );
  }
}
