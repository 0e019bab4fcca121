import type { BackendResponse, Respond } from '../http-tap/backend';
import { afterDigest, isDigesting, timeoutStatus } from '../util/angular-private';
import { noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { after, NO_DIGEST, onTimeout } from '../work/timers';
import { createWork, type Work } from '../work/work';
import type { ResponseOrder, Turn } from './response-order';

/** The longest that an outcome waits for those of earlier requests, in ms. */
const LONGEST_WAIT = 5000;

/** One call of `$http` under a rule, with its own timeout and its own turn. */
export class Caller implements Turn {
  hasOutcome = false;
  /** Stops waiting for a request in flight. */
  leave: () => void = noop;
  /** The outcome, until it is delivered. */
  private response: BackendResponse | undefined;
  private timers: Work | undefined;

  constructor(
    private runtime: Runtime,
    private respond: Respond,
    private order: ResponseOrder | undefined,
  ) {
    order?.add(this);
  }

  /** A promise that has fulfilled before ends it at once. */
  startTimeout(timeout: unknown): void {
    this.timers = createWork(this.runtime);
    onTimeout(this.timers, timeout, () => this.expire(timeout), NO_DIGEST);
  }

  receive(response: BackendResponse): void {
    const { order } = this;
    if (this.hasOutcome) return;
    this.hasOutcome = true;
    this.response = response;
    if (!order) return this.deliver();
    this.outsideDigest(() => order.advance(this));
    if (!this.response) return;
    this.timers ??= createWork(this.runtime);
    after(this.timers, LONGEST_WAIT, () => order.overtake(this), NO_DIGEST);
  }

  deliver(): void {
    const { response } = this;
    this.response = undefined;
    this.timers?.resolve();
    if (response) this.respond(response);
  }

  /** Gives up its turn, and gets no outcome. */
  withdraw(): void {
    this.end(undefined);
  }

  private expire(timeout: unknown): void {
    if (this.hasOutcome) this.outsideDigest(() => this.order?.release(this));
    else this.end([-1, null, null, '', timeoutStatus(timeout)]);
  }

  private end(response: BackendResponse | undefined): void {
    this.hasOutcome = true;
    this.response = response;
    this.leave();
    this.deliver();
    this.outsideDigest(() => this.order?.advance());
  }

  /** Within one digest, an outcome could overtake another on its way through the interceptors. */
  private outsideDigest(fn: () => void): void {
    const $rootScope = this.runtime.get('$rootScope');
    if (isDigesting($rootScope)) afterDigest($rootScope, fn);
    else fn();
  }
}
