import type { IRequestConfig } from 'angular';
import type { BrowserCache } from '../cache/browser-cache';
import type { Cache, Demand } from '../cache/cache';
import { createEntry } from '../cache/cache-entry';
import { Flight } from '../cache/flight';
import { matcherFor } from '../cache/invalidation';
import type { RequestKey } from '../cache/request-key';
import type { BackendResponse, Respond } from '../http-tap/backend';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { isSuccess } from '../util/http';
import type { NormalizedUrl } from '../util/url';
import type { Runtime } from '../work/runtime';
import { Caller } from './caller';
import { DigestEnd } from './digest-end';
import { copyOf, responseOf } from './responses';
import { sendWithRetries } from './retries';
import type { Rule } from './rules';
import { type SharedKey, sharedKeyOf } from './shared-key';

/** An older request may have hung, or may be older than what made the app fetch again. In ms. */
const OLDEST_TO_JOIN = 1000;

/** It says that the work is not done yet, so the app will poll. */
const ACCEPTED = 202;

/** How a request was served without being sent. */
export type Saving = 'cached' | 'joined';

/** A request that a rule applies to. */
export interface RuledRequest {
  readonly request: TappedRequest;
  readonly url: NormalizedUrl;
  readonly rule: Rule;
  readonly timeout: unknown;
}

/** Serves the requests that a rule applies to, through the cache. */
export class SharedRequests {
  private digestEnd: DigestEnd;
  /** By `Cache.tick`. A flight that was sent after it is of the current digest. */
  private lastDigestEnd = 0;
  private clearCount = 0;
  private hasInvalidated = false;
  private firstUser: string | undefined;

  constructor(
    private runtime: Runtime,
    private tap: HttpTap,
    private cache: Cache,
    private browserCache: BrowserCache,
  ) {
    this.digestEnd = new DigestEnd(runtime, () => (this.lastDigestEnd = cache.tick()));
    cache.listen({
      wrote: (addresses) => this.dropAfterWrite(addresses),
      invalidated: () => (this.hasInvalidated = true),
      cleared: () => {
        this.hasInvalidated = true;
        this.clearCount++;
      },
    });
  }

  dropAll(): void {
    this.cache.drop(({ isShared }) => isShared);
  }

  /** Returns how it saved the request, if it did. */
  serve(ruled: RuledRequest, respond: Respond): Saving | undefined {
    const { request, rule, timeout, url } = ruled;
    const user = this.cache.user.tryId();
    if (user === undefined) return void this.tap.send(request, respond, timeout);
    const caller = new Caller(this.runtime, respond, rule.order);
    if (timeout) caller.startTimeout(timeout);
    if (caller.hasOutcome) return undefined;

    let isSent = false;
    const source = this.cache.obtain(
      sharedKeyOf(request, url, rule, user),
      this.demandOf(rule),
      (flight) => {
        isSent = true;
        this.join(caller, flight);
        try {
          this.send(flight, ruled);
        } catch (error) {
          caller.withdraw();
          throw error;
        }
      },
    );
    if (isSent) return undefined;
    if (source instanceof Flight) {
      this.join(caller, source);
      return 'joined';
    }
    this.digestEnd.later(() => caller.receive(copyOf(source.raw!)));
    return 'cached';
  }

  private demandOf({ ttl }: Rule): Demand {
    return {
      ttl,
      after: this.cache.loadingSince(),
      mayJoin: ({ sentAt, sequence }) =>
        sequence > this.lastDigestEnd ||
        this.runtime.clock.ageOf(sentAt) < Math.min(ttl, OLDEST_TO_JOIN),
    };
  }

  private join(caller: Caller, flight: Flight): void {
    caller.leave = flight.join(({ entry, raw }) => {
      const isOnlyHolder = !entry && flight.origin.callers === 1;
      caller.receive(isOnlyHolder ? raw! : copyOf(raw!));
    });
  }

  private send(flight: Flight, { request, rule, timeout }: RuledRequest): void {
    const { browserCache, cache, clearCount, runtime, tap } = this;
    const { origin, requestKey } = flight;
    const { user } = requestKey;
    const isSameUser = (): boolean => cache.user.tryId() === user;
    // Without a `ttl` nothing was cached, so the browser's cache is the app's own choice, until it says otherwise.
    const isRefetch = rule.ttl > 0 || this.hasInvalidated || (this.firstUser ??= user) !== user;
    const send = (onResponse: Respond, stop: unknown): void =>
      browserCache.send(
        { ...request, origin },
        (sent, onSent) => tap.send(sent, onSent, stop),
        onResponse,
        { isRefetch },
      );

    function settle(raw: BackendResponse): void {
      const [status] = raw;
      if (rule.ttl === 0 || !isSuccess(status) || status === ACCEPTED || !isSameUser())
        return cache.settle(flight, { raw });
      // Not the caller's config, which would keep its scope and its timeout alive.
      const config = { method: request.method, url: request.url } as IRequestConfig;
      const entry = createEntry(requestKey, responseOf(raw, config), flight, runtime.clock.now());
      entry.raw = raw;
      cache.settle(flight, { entry, raw });
    }

    // One digest serves all callers. A single caller's own callback runs it.
    const respond: Respond = (raw) =>
      origin.callers > 1 ? runtime.inDigest(() => settle(raw)) : settle(raw);

    // A caller without a timeout never leaves.
    const stop = timeout && !rule.retry ? runtime.$q.defer() : undefined;
    let abort = stop?.resolve;
    flight.onAbandoned = (): void => {
      cache.detach(flight);
      abort?.();
    };
    flight.knowAs(request.url, tap.interceptors.rewrittenUrls.get(request.config!) ?? request.url);
    this.digestEnd.watch();
    if (!rule.retry) return send(respond, stop?.promise);
    const mayGoOn = (): boolean => this.clearCount === clearCount && isSameUser();
    abort = sendWithRetries(runtime, {
      policy: rule.retry,
      config: request.config!,
      send,
      mayGoOn,
      respond,
    });
  }

  private dropAfterWrite(addresses: string[]): void {
    const isRelated = matcherFor({ written: addresses });
    this.cache.drop(
      (key: RequestKey) => key.isShared && (!(key as SharedKey).keepOnWrite || isRelated(key)),
    );
  }
}
