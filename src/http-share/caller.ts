import type { BackendResponse, Respond } from '../http-tap/backend';
import { flushApplyAsync, isDigesting, timeoutStatus } from '../util/angular-private';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { after, NO_DIGEST, onTimeout } from '../work/timers';
import { createWork, type Work } from '../work/work';
import type { DigestEnd } from './digest-end';
import { LONGEST_WAIT, type OpenReads, type Place } from './open-reads';
import type { ResponseOrder, Turn } from './response-order';

export interface CallerServices {
  readonly runtime: Runtime;
  readonly digestEnd: DigestEnd;
  readonly openReads: OpenReads;
}

/** One call of `$http` under a rule, with its own timeout and its own turn. */
export class Caller implements Turn {
  hasOutcome = false;
  /** Stops waiting for a request in flight. */
  leave: () => void = noop;
  /** A response that the caller did not send for, while it waits for the earlier reads. */
  private shared: BackendResponse | undefined;
  /** The outcome, until it is delivered. */
  private response: BackendResponse | undefined;
  private timers: Work | undefined;

  /** A read has a `place`, except under ngMock. */
  constructor(
    private services: CallerServices,
    private respond: Respond,
    private order?: ResponseOrder,
    private place?: Place,
    readonly rank = 0,
  ) {
    order?.add(this);
  }

  /** A promise that has fulfilled before ends it at once. */
  startTimeout(timeout: unknown): void {
    onTimeout(this.getTimers(), timeout, () => this.expire(timeout), NO_DIGEST);
  }

  /** Takes a cached response. `duration` is how long the request for it took, in ms. */
  receiveCached(response: BackendResponse, duration: number): void {
    this.shared = response;
    this.services.digestEnd.later(() => this.receiveShared(response, duration));
  }

  /** Takes the response of another call, and waits for earlier reads while its own request would have run. */
  receiveShared(response: BackendResponse, duration: number): void {
    const { place } = this;
    const { digestEnd, openReads, runtime } = this.services;
    if (this.hasOutcome) return;
    const receive = (): void => this.receive(response);
    const wait = place ? openReads.waitOf(place) : 0;
    const timeLeft = wait && duration - runtime.clock.ageOf(place!.madeAt);
    if (timeLeft <= 0) return receive();
    this.shared = response;
    place!.onFirst = receive;
    const onTime = wait < timeLeft ? () => this.receiveShared(response, duration) : receive;
    after(this.getTimers(), Math.min(wait, timeLeft), () => digestEnd.later(onTime), NO_DIGEST);
  }

  /** Takes the outcome of the caller's own request. */
  receive(response: BackendResponse): void {
    const { order } = this;
    if (this.hasOutcome) return;
    this.hasOutcome = true;
    this.response = response;
    if (!order) return this.deliver();
    this.outsideDigest(() => order.advance(this));
    if (this.response) after(this.getTimers(), LONGEST_WAIT, () => order.overtake(this), NO_DIGEST);
  }

  deliver(): void {
    const { place, response } = this;
    this.response = this.shared = undefined;
    this.timers?.resolve();
    if (place) this.services.openReads.close(place);
    if (!response) return;
    this.respond(response);
    // Under `useApplyAsync`, `$http` puts off its digest, which the next outcome would then share.
    if (this.order) flushApplyAsync(this.services.runtime.get('$rootScope'));
  }

  /** Gives up its turn, and gets no outcome. */
  withdraw(): void {
    this.end(undefined);
  }

  private getTimers(): Work {
    return (this.timers ??= createWork(this.services.runtime));
  }

  private expire(timeout: unknown): void {
    // A time limit fails no caller whose response is here.
    if (this.shared && this.services.runtime.httpFailures.isTimeLimit(timeout))
      this.receive(this.shared);
    if (this.hasOutcome) this.outsideDigest(() => this.order?.release(this));
    else this.end([-1, null, null, '', timeoutStatus(timeout)]);
  }

  private end(response: BackendResponse | undefined): void {
    this.hasOutcome = true;
    this.response = response;
    this.leave();
    this.deliver();
    if (this.order) this.outsideDigest(() => this.order!.advance());
  }

  /** Within one digest, an outcome could overtake another on its way through the interceptors. */
  private outsideDigest(fn: () => void): void {
    const { digestEnd, runtime } = this.services;
    if (isDigesting(runtime.get('$rootScope'))) digestEnd.after(fn);
    else fn();
  }
}
