import type { Demand } from '../cache/cache';
import { Flight, type Outcome } from '../cache/flight';
import type { BackendResponse, Respond } from '../http-tap/backend';
import type { TappedRequest } from '../http-tap/tap';
import type { NormalizedUrl } from '../util/url';
import { noop } from '../util/values';
import { Caller } from './caller';
import { copyOf } from './responses';
import { sendWithRetries } from './retries';
import type { Rule } from './rules';
import type { ReadServices } from './read-services';
import { type SharedKey, sharedKeyOf } from './shared-key';
import type { SharedEntry } from './shared-responses';
import type { Abort, Attempt } from './transport';

/** An older request may have hung, or may be older than what made the app fetch again. In ms. */
const OLDEST_TO_JOIN = 1000;

/** How a request was served without being sent. */
export type Saving = 'cached' | 'joined' | 'batched';

/** A read that a rule applies to. */
export interface RuledRequest {
  readonly request: TappedRequest;
  readonly url: NormalizedUrl;
  readonly rule: Rule;
  readonly user: string;
  readonly timeout: unknown;
}

interface SharedOutcome extends Outcome {
  entry?: SharedEntry;
  raw: BackendResponse;
  /** How long the last attempt took, in ms. */
  duration: number;
}

/** Serves the reads that a rule applies to: from the cache, by a request in flight, or by a new one. */
export class SharedRequests {
  /** For each flight, the `count` of the digest that sent it. */
  private digests = new WeakMap<Flight, number>();
  private callCount = 0;
  private clearCount = 0;

  constructor(private services: ReadServices) {
    services.cache.listen({ cleared: () => this.clearCount++ });
  }

  /** Returns how it saved the request, if it did. */
  serve(ruled: RuledRequest, respond: Respond): Saving | undefined {
    const { cache, digestEnd, openReads, responses, tap } = this.services;
    const { request, rule, timeout, url, user } = ruled;
    const key = sharedKeyOf(request, rule, user, url);
    const call = tap.interceptors.calls.get(request.config!);
    let entry: SharedEntry | undefined;
    let onResponse: (() => void) | undefined = undefined;

    const deliver: Respond = (response) => {
      // Status -1 is this caller's own timeout, which says nothing about the response.
      if (entry && response[0] > 0)
        call?.onVerdict((isAccepted) => responses.judge(entry!, isAccepted));
      if (entry || rule.latest || rule.order) call?.noteResponse(request.config!);
      onResponse?.();
      respond(response);
    };
    const place = digestEnd.isMocked ? undefined : openReads.open();
    const rank = call ? (call.rank ??= this.callCount++) : this.callCount++;
    const caller = new Caller(this.services, deliver, rule.order, place, rank);
    if (timeout) caller.startTimeout(timeout);
    if (caller.hasOutcome) return undefined;
    digestEnd.watch();
    onResponse = call && rule.latest?.add(call, request, key, digestEnd.count);

    const join = (flight: Flight, isSender: boolean): void => {
      caller.leave = flight.join((outcome) => {
        const { duration, raw } = outcome as SharedOutcome;
        entry = (outcome as SharedOutcome).entry;
        const isOnlyHolder = !entry && flight.origin.callers === 1;
        const response = isOnlyHolder ? raw : copyOf(raw);
        if (isSender) caller.receive(response);
        else caller.receiveShared(response, duration);
      });
    };
    let isSent = false;
    const source = cache.obtain(key, this.demandOf(key), (flight) => {
      isSent = true;
      join(flight, true);
      try {
        this.send(flight, ruled);
      } catch (error) {
        caller.withdraw();
        throw error;
      }
    });
    if (isSent) return undefined;
    if (source instanceof Flight) {
      join(source, false);
      return 'joined';
    }
    entry = source as SharedEntry;
    caller.receiveCached(copyOf(entry.raw), entry.duration);
    return 'cached';
  }

  private demandOf(key: SharedKey): Demand {
    const { cache, digestEnd, loads } = this.services;
    const { ttl } = key;
    const demand: Demand = {
      ttl,
      after: loads.newestSequence(),
      keepsOverlapped: ttl > 0,
      mayJoin: (flight) =>
        this.digests.get(flight) === digestEnd.count ||
        cache.clock.ageOf(flight.sentAt) < Math.min(ttl, OLDEST_TO_JOIN),
    };
    // While a response is in the interceptors, the same request may be their repeat of it.
    const entry = ttl > 0 && (cache.peek(key, demand) as SharedEntry | undefined);
    if (entry && !entry.isAccepted) cache.evict(entry);
    return demand;
  }

  private send(flight: Flight, { request, rule, timeout, user }: RuledRequest): void {
    const { batches, cache, digestEnd, responses, runtime, tap, transport } = this.services;
    const { clearCount } = this;
    const { origin } = flight;
    const isSameUser = (): boolean => cache.user.tryId() === user;
    let sentAt = flight.sentAt;

    function sendAttempt(respond: Respond, onSent = noop, count = 1): Abort {
      const attempt: Attempt = {
        request: { ...request, origin },
        rule,
        user,
        urls: [flight.requestKey, ...(flight.aliases ?? [])],
        // A caller without a timeout never leaves.
        isAbortable: !!timeout || !!rule.retry,
        onSent(): void {
          sentAt = runtime.clock.now();
          onSent();
        },
        respond,
      };
      return (count === 1 && rule.batch && batches.add(attempt)) || transport.send(attempt);
    }

    function settle(raw: BackendResponse): void {
      const duration = runtime.clock.ageOf(sentAt);
      const entry = isSameUser() ? responses.entryOf(flight, request, raw, duration) : undefined;
      const outcome: SharedOutcome = { entry, raw, duration };
      cache.settle(flight, outcome);
    }

    // One digest serves all callers. A single caller's own callback runs it.
    const respond: Respond = (raw) =>
      origin.callers > 1 ? runtime.inDigest(() => settle(raw)) : settle(raw);

    let abort = noop;
    flight.onAbandoned = (): void => {
      cache.detach(flight);
      abort();
    };
    flight.knowAs(request.url, tap.interceptors.rewrittenUrls.get(request.config!) ?? request.url);
    this.digests.set(flight, digestEnd.count);
    const mayGoOn = (): boolean => this.clearCount === clearCount && isSameUser();
    const { retry: policy } = rule;
    abort = policy
      ? sendWithRetries(runtime, {
          policy,
          config: request.config!,
          send: sendAttempt,
          mayGoOn,
          respond,
        })
      : sendAttempt(respond);
  }
}
