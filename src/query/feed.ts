import type { Call } from '../http-once/call';
import type { Answer, Outcome } from '../http-once/flight';
import type { Identity } from '../http-once/identity';
import { ageOf, isFresh } from '../util/age';
import { check, kind } from '../util/args';
import { isPlainObject } from '../util/values';
import { type Change, UNSETTLED } from './changes';
import type { Hub } from './hub';
import type { Settings } from './options';
import { type Cause, Run } from './run';

/** What a feed needs of its view. */
export interface Viewer {
  readonly settings: Settings;
  hasValue(): boolean;
  draw(): void;
  /** What was asked for at `askedAt` has come, or has failed. */
  onOutcome(askedAt: number): void;
}

const PARAMS = kind('an object of params, or something falsy', isPlainObject);

function oldestAskOf(pages: Answer[]): number {
  return pages.reduce((oldest, { askedAt }) => Math.min(oldest, askedAt), Infinity);
}

/** One request of one live query: the answer that it has, and when it asks for another. */
export class Feed {
  /** The server's answers, never edited. An ordinary query has one at most. */
  pages: Answer[] = [];
  /** The optimistic changes that those answers may lack, in call order. */
  changes: Change[] = [];
  /** Set after a failure, even one whose reason is `undefined`. */
  failed: { failure: unknown } | undefined;
  /** Why it is to ask as soon as it may. */
  cause: Cause | undefined;
  wantsMore = false;
  nextParams: object | undefined;
  run: Run | undefined;
  /** No answer that was asked for before this will do for the next run. */
  private after = -1;
  private lastAskFailed = false;

  constructor(
    private hub: Hub,
    private viewer: Viewer,
    public call: Call,
    public identity: Identity,
  ) {
    hub.writes.forEach((write) => this.addChanges(write.changes));
  }

  /** Shows what is stored, however old, and wants a newer answer unless that is fresh. */
  open(): void {
    const { cache } = this.hub;
    const { call, identity } = this;
    const stored = cache.lastAnswer(identity, call);
    if (stored) this.show([stored]);
    if (call.options.force) this.want('first use');
    else if (
      stored &&
      (cache.answers.get(identity.key, call.ttl) ?? cache.freshlyRestored(identity, call))
    )
      cache.hits++;
    else this.want('first use', stored?.askedAt ?? this.after);
  }

  /** Shows what a slow storage has now read. That is no outcome: a request or a failure stands. */
  restore(): void {
    const stored = this.pages.length
      ? undefined
      : this.hub.cache.lastAnswer(this.identity, this.call);
    if (!stored) return;
    const { cause, failed, lastAskFailed } = this;
    this.show([stored]);
    this.cause = cause;
    this.failed ??= failed;
    this.lastAskFailed = lastAskFailed;
    this.viewer.draw();
  }

  close(): void {
    this.dropRun();
    this.cause = undefined;
    this.wantsMore = false;
  }

  want(cause: Cause, after = this.hub.cache.tick()): void {
    this.cause ??= cause;
    this.after = Math.max(this.after, after);
  }

  addChanges(changes: Change[]): void {
    const concerns = (change: Change): unknown => {
      try {
        return change.concerns(this.identity, this.viewer.settings);
      } catch (error) {
        return this.hub.runtime.reportSoon(error);
      }
    };
    this.changes = this.changes.concat(changes.filter(concerns));
  }

  isUnderWay(): boolean {
    return !!this.run && !this.run.flight?.isHeld;
  }

  isGettingMore(): boolean {
    return this.isUnderWay() && this.run!.plan.cause === 'next page';
  }

  isWanting(): boolean {
    return this.cause !== undefined || this.wantsMore;
  }

  /** During a write, an answer may or may not have it, so a feed that has one waits. */
  isBlocked(): boolean {
    return this.pages.length > 0 && this.changes.some(({ endedAt }) => endedAt === UNSETTLED);
  }

  isStale(): boolean {
    return this.lastAskFailed || !this.pages.length || !isFresh(this.pages[0], this.call.ttl);
  }

  /** Asks, if it wants to and may. */
  advance(): void {
    if (!this.isWanting() || this.isBlocked()) return;
    if (this.run && (!this.isUnderWay() || this.predatesWrite(this.run.askedAt))) this.dropRun();
    if (this.run) return;
    const { cause, pages } = this;
    if (cause) {
      this.cause = undefined;
      this.start(cause, [], pages.length || 1);
    } else {
      this.wantsMore = false;
      this.start('next page', pages, pages.length + 1);
    }
  }

  /** Takes an answer that anyone has got or put, if it is one of this feed's. */
  offer(answer: Answer): void {
    const { pages, run } = this;
    const index = this.pageIndexOf(answer.identity);
    // The pages of a refresh are shown together, when it ends.
    const isInLongerRun = run && (pages.length > 1 || run.plan.cause === 'next page');
    if (index < 0 || isInLongerRun || this.predatesWrite(answer.askedAt)) return;
    if (pages[index] && pages[index].askedAt >= answer.askedAt) return;
    if (run && run.askedAt <= answer.askedAt) this.dropRun();
    this.show(
      pages.length > 1 ? pages.map((page, at) => (at === index ? answer : page)) : [answer],
    );
    const isAwaited = run ? !this.run : !this.cause;
    if (isAwaited) this.viewer.onOutcome(oldestAskOf(this.pages));
    else this.viewer.draw();
  }

  private pageIndexOf({ key, name, url }: Identity): number {
    if (key === this.identity.key) return 0;
    // The default headers may have changed since this feed last asked.
    if (url === this.identity.url && name === undefined && this.currentKey() === key) return 0;
    return this.pages.length > 1 ? this.pages.map((page) => page.key).indexOf(key) : -1;
  }

  private currentKey(): string | undefined {
    try {
      return this.hub.cache.identifier.identify(this.call).key;
    } catch {
      return undefined;
    }
  }

  private predatesWrite(askedAt: number): boolean {
    return this.pages.length > 0 && this.changes.some(({ endedAt }) => endedAt > askedAt);
  }

  private start(cause: Cause, pages: Answer[], count: number): void {
    const run: Run = new Run(this.hub.cache, {
      cause,
      after: this.after,
      pages,
      nextCall: (got) => {
        this.hub.checkUser();
        if (this.run !== run || got.length >= count) return undefined;
        if (got.length === 0) return this.call;
        const params = this.paramsAfter(got);
        return params && callWith(this.call, params);
      },
      onEnd: (setback) => {
        this.hub.checkUser();
        if (this.run === run) this.end(run, setback);
      },
    });
    this.run = run;
    run.proceed();
  }

  private end(run: Run, setback: Outcome | undefined): void {
    if (!setback && this.predatesWrite(run.askedAt)) {
      this.dropRun();
      this.want('invalidation');
      return;
    }
    this.run = undefined;
    if (setback) this.suffer(setback);
    else this.show(run.pages);
    this.viewer.onOutcome(run.askedAt);
  }

  private suffer({ answer, failure, isOutage }: Outcome): void {
    const { pages, call } = this;
    const isCovered =
      isOutage &&
      pages.length > 0 &&
      call.staleIfError > 0 &&
      ageOf(pages[0].arrivedAt) <= call.staleIfError;
    if (answer && !this.viewer.hasValue()) this.show([answer]);
    if (!answer && !isCovered) this.failed = { failure };
    this.lastAskFailed = true;
    this.wantsMore = false;
  }

  private show(pages: Answer[]): void {
    const askedAt = oldestAskOf(pages);
    this.pages = pages;
    if (this.changes.length) this.changes = this.changes.filter(({ endedAt }) => endedAt > askedAt);
    if (askedAt > this.after) this.cause = undefined;
    this.lastAskFailed = false;
    this.failed = this.nextParams = undefined;
    try {
      this.nextParams = this.paramsAfter(pages);
    } catch (failure) {
      this.failed = { failure };
    }
  }

  private paramsAfter(pages: Answer[]): object | undefined {
    const params = this.viewer.settings.next?.(pages[pages.length - 1].response, pages.length);
    if (params) check('$query.pages', 'what next returns', params, PARAMS);
    return params || undefined;
  }

  private dropRun(): void {
    const { run } = this;
    this.run = undefined;
    if (run?.plan.cause === 'next page') this.wantsMore = true;
    run?.leave();
  }
}

function callWith(call: Call, params: object): Call {
  const { key } = call.options;
  const options = { ...call.options, params: { ...call.options.params, ...params } };
  if (key !== undefined) options.key = key + JSON.stringify(params);
  return { ...call, options };
}
