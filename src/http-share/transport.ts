import type { BrowserCache } from '../cache/browser-cache';
import { type BackendResponse, type Respond, sendAndReport } from '../http-tap/backend';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { isSuccess } from '../util/http';
import type { NormalizedUrl } from '../util/url';
import { noop } from '../util/values';
import type { BrowserCopies } from './browser-copies';
import type { Rule } from './rules';

/** Ends a request that nobody waits for any more, or keeps it from being sent. */
export type Abort = () => void;

/** One attempt of a read that has to reach the backend. */
export interface Attempt {
  readonly request: TappedRequest;
  readonly rule: Rule;
  readonly user: string;
  /** The URLs by which a write or an invalidation would name its response. */
  readonly urls: NormalizedUrl[];
  /** Without it, the backend gets no `timeout`, as the app gave none. */
  readonly isAbortable: boolean;
  /** Its wait for a batch or a place is over. */
  onSent(): void;
  respond: Respond;
}

const NOT_SENT: BackendResponse = [-1, null, null, '', 'error'];

/** Takes an attempt to the backend: within its rule's `concurrency`, and past the browser's cache if need be. */
export class Transport {
  constructor(
    private tap: HttpTap,
    private browserCache: BrowserCache,
    private browserCopies: BrowserCopies,
  ) {}

  /** If the backend throws within this call, as a mock does at an unexpected request, so does this. */
  send(attempt: Attempt): Abort {
    const { limit } = attempt.rule;
    if (!limit || limit.tryEnter()) return this.start(attempt);
    let abort = limit.wait(() => (abort = this.catching(attempt, (each) => this.start(each))));
    return () => abort();
  }

  /** For an attempt whose call of `$http` has returned, and so cannot catch a throw. */
  sendLate(attempt: Attempt): Abort {
    return this.catching(attempt, (each) => this.send(each));
  }

  /** Whether the browser may serve this URL from its own cache. */
  mayBeCached(url: string): boolean {
    return this.browserCache.mayHave(url);
  }

  private catching(attempt: Attempt, send: (attempt: Attempt) => Abort): Abort {
    let hasResponded = false;
    const respond: Respond = (response) => {
      hasResponded = true;
      attempt.respond(response);
    };
    try {
      return send({ ...attempt, respond });
    } catch (error) {
      const { runtime } = this.tap;
      runtime.reportSoon(error);
      if (!hasResponded) runtime.get('$rootScope').$evalAsync(() => respond(NOT_SENT));
      return noop;
    }
  }

  private start(attempt: Attempt): Abort {
    const { browserCache, browserCopies, tap } = this;
    const { request, rule, urls, user } = attempt;
    const stop = attempt.isAbortable ? tap.runtime.$q.defer() : undefined;
    const copy = browserCopies.before(request.url, urls, user);
    const send = (respond: Respond): void =>
      browserCache.send(request, (sent, onSent) => tap.send(sent, onSent, stop?.promise), respond, {
        isRefetch: !copy.isCurrent,
      });
    const onEnd: Respond = ([status]) => {
      browserCopies.after(request.url, copy, isSuccess(status));
      rule.limit?.leave();
    };
    attempt.onSent();
    sendAndReport(send, onEnd, attempt.respond);
    return () => stop?.resolve();
  }
}
