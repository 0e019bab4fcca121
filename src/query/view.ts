import type { IPromise, IScope } from 'angular';
import type { Call } from '../http-once/call';
import type { Matches } from '../http-once/invalidation';
import { type Dictionary, isFunction, isScope, noop } from '../util/values';
import type { Change } from './changes';
import { Feed, type Viewer } from './feed';
import { Fingerprint } from './fingerprint';
import type { Hub } from './hub';
import { Live } from './live';
import type { Settings } from './options';
import { Picture } from './picture';
import { Promises, type Result } from './promises';
import type { Cause } from './run';
import { Debounce, Interval } from './timers';

/** One live query: it follows a request from feed to feed, and keeps its live object true. */
export class View implements Viewer {
  readonly live: Live;
  /** That of the request as it is now, unless there is nothing to ask. */
  feed: Feed | undefined;
  /** A closed one, shown by `keepPrevious` until the current one has an answer. */
  private earlier: Feed | undefined;
  /** The one that `value` is of. */
  private shown: Feed | undefined;
  private picture: Picture;
  private promises: Promises;
  private debounce: Debounce;
  private interval: Interval | undefined;
  private fingerprint = new Fingerprint();
  private failed: { failure: unknown } | undefined;
  private changeCount = 0;
  private wasCanceled = false;
  private isStopped = false;
  private cleanups: (() => void)[] = [];

  constructor(
    private hub: Hub,
    private request: unknown,
    readonly settings: Settings,
  ) {
    const { interval = Infinity } = settings;
    this.live = new Live(this);
    this.picture = new Picture(hub, settings);
    this.promises = new Promises(hub.runtime.$q);
    this.debounce = new Debounce(hub);
    if (interval < Infinity)
      this.interval = new Interval(hub, interval, () => this.ask('interval'));
  }

  start(): void {
    const { hub, request } = this;
    const { cancelOn } = this.settings;
    const lifetime = cancelOn ? hub.runtime.lifetime(cancelOn) : undefined;
    if (lifetime?.hasEnded()) {
      this.isStopped = this.wasCanceled = true;
      return;
    }
    hub.checkUser();
    const target = isFunction(request) ? request() : request;
    this.fingerprint.mayHaveChanged(target);
    this.follow(target);

    hub.views.add(this);
    hub.reconnect();
    if (lifetime) this.cleanups.push(lifetime.onEnd(() => this.stop()));
    if (isFunction(request)) this.watchRequest();
    this.feed?.advance();
    this.publish();
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.leaveFeed();
    this.earlier = this.request = undefined;
    this.cleanups.splice(0).forEach((cleanup) => cleanup());
    this.hub.views.delete(this);
    this.hub.reconnect();
    this.publish();
  }

  refresh(): IPromise<unknown> {
    this.catchUp();
    if (!this.feed) return this.promise();
    const after = this.hub.cache.tick();
    this.debounce.cancel();
    this.ask('refresh');
    return this.promises.when((askedAt) => askedAt > after);
  }

  loadMore(): IPromise<unknown> {
    this.catchUp();
    const { feed } = this;
    if (!feed?.nextParams) return this.promise();
    if (!feed.isGettingMore()) feed.wantsMore = true;
    this.hub.wake();
    this.publish();
    return this.promises.when(() => !feed.wantsMore && !feed.isGettingMore());
  }

  promise(): IPromise<unknown> {
    const { feed, promises } = this;
    return feed?.run || feed?.isWanting() ? promises.ofNext() : promises.ofLast(this.result());
  }

  header(name: string): string | null {
    return this.shown?.pages.slice(-1)[0].response.headers(name) ?? null;
  }

  hasValue(): boolean {
    return !!this.shown;
  }

  onOutcome(askedAt: number): void {
    this.wasCanceled = false;
    this.interval?.cancel();
    if (!this.feed!.isWanting()) this.debounce.cancel();
    this.draw();
    this.promises.settle(askedAt, () => this.result());
  }

  /** Asks if it is time to. The hub calls it in each digest while the view is busy. */
  advance(): void {
    try {
      // The view's own watcher may come later in this digest, when the old request would have gone.
      if (this.feed?.isWanting()) this.readRequest();
    } catch (error) {
      this.hub.runtime.reportSoon(error);
    }
    if (!this.debounce.isWaiting) this.feed?.advance();
    this.publish();
  }

  invalidate(matches: Matches): void {
    const { feed } = this;
    if (
      feed &&
      (matches(feed.identity) || feed.pages.slice(1).some((page) => matches(page.identity)))
    ) {
      this.ask('invalidation');
    }
  }

  /** The user is back, or the network. */
  revisit(cause: 'focus' | 'reconnect'): void {
    const { feed, settings } = this;
    const isOn = cause === 'focus' ? settings.refreshOnFocus : settings.refreshOnReconnect;
    this.interval?.askIfDue();
    if (isOn && feed && !feed.isUnderWay() && !feed.cause && feed.isStale()) this.ask(cause);
  }

  addChanges(changes: Change[]): void {
    this.editChanges((feed) => feed.addChanges(changes));
  }

  /** A failed write takes its changes with it. Those of one that succeeded stay until an answer has them. */
  endChanges(changes: Change[], hasFailed: boolean): void {
    const isOther = (change: Change): boolean => changes.indexOf(change) < 0;
    if (this.feed && !this.feed.changes.every(isOther)) this.ask('invalidation');
    if (hasFailed) this.editChanges((feed) => (feed.changes = feed.changes.filter(isOther)));
  }

  /** Forgets all that it was shown, and asks nothing. */
  empty(): void {
    const { feed } = this;
    this.leaveFeed();
    this.earlier = undefined;
    this.feed = feed && new Feed(this.hub, this, feed.call, feed.identity);
    this.draw();
  }

  /** Asks again after `empty`, as another user. */
  startOver(): void {
    const { feed } = this;
    if (!feed) return;
    try {
      feed.identity = this.hub.cache.identifier.identify(feed.call);
      feed.open();
    } catch (failure) {
      feed.failed = { failure };
    }
    this.wasCanceled = false;
    this.hub.wake();
    this.draw();
  }

  private ask(cause: Cause): void {
    this.feed!.want(cause);
    this.hub.wake();
    this.publish();
  }

  private editChanges(edit: (feed: Feed) => void): void {
    const before = this.shown?.changes.length;
    if (this.feed) edit(this.feed);
    if (this.earlier) edit(this.earlier);
    if (this.shown?.changes.length !== before) this.draw();
  }

  /** A method may be called right after the model has changed, before any digest. */
  private catchUp(): void {
    if (this.isStopped) return;
    this.hub.checkUser();
    this.readRequest();
  }

  private watchRequest(): void {
    const { cancelOn } = this.settings;
    const scope = isScope(cancelOn) ? (cancelOn as IScope) : this.hub.runtime.get('$rootScope');
    const watched = (): unknown => {
      if (this.readRequest()) this.advance();
      return this.changeCount;
    };
    this.cleanups.push(scope.$watch(watched, noop));
  }

  /** Returns whether the request has changed. */
  private readRequest(): boolean {
    const { request } = this;
    if (!isFunction(request)) return false;
    const target = request();
    if (!this.fingerprint.mayHaveChanged(target)) return false;
    this.hub.checkUser();
    const before = this.feed;
    try {
      this.follow(target);
    } catch (error) {
      // The old request is not what the view wants either.
      this.follow(undefined);
      throw error;
    }
    const { feed, settings } = this;
    if (feed === before) return false;
    if (settings.debounce && feed?.isWanting()) this.debounce.start(settings.debounce);
    this.changeCount++;
    this.hub.wake();
    return true;
  }

  private follow(target: unknown): void {
    const { feed, hub, settings } = this;
    const call = target ? settings.callFor(target) : undefined;
    if (!call && !feed) return;
    if (call && feed) keepTransforms(call, feed.call);
    const identity = call && hub.cache.identifier.identify(call);
    if (feed && identity?.key === hub.cache.identifier.identify(feed.call).key) {
      const isReselected = String(call!.options.select) !== String(feed.call.options.select);
      feed.call = call!;
      feed.identity = identity;
      if (isReselected) this.draw();
      return;
    }
    this.earlier = settings.keepPrevious ? this.shown : undefined;
    this.leaveFeed();
    this.wasCanceled = false;
    this.feed = call && new Feed(hub, this, call, identity!);
    this.feed?.open();
    this.draw();
  }

  private leaveFeed(): void {
    const { feed } = this;
    if (!feed) return;
    const wasAsking = !!feed.run || feed.isWanting();
    this.feed = undefined;
    feed.close();
    this.debounce.cancel();
    this.interval?.cancel();
    if (!wasAsking) return;
    this.wasCanceled = true;
    this.promises.settle(Infinity, () => this.result());
  }

  private result(): Result {
    if (this.wasCanceled) return { failure: new (this.hub.runtime.get('$qUtils').CanceledError)() };
    return this.failed ?? { value: this.live.value };
  }

  draw(): void {
    const { feed, live, picture } = this;
    if (feed?.pages.length) this.earlier = undefined;
    const shown = feed?.pages.length ? feed : this.earlier;
    this.failed = feed?.failed;
    try {
      if (shown) picture.draw(shown);
      else picture.erase();
    } catch (failure) {
      this.failed = { failure };
      // The value of another request must not pass for this one's.
      if (shown !== this.shown) picture.erase();
    }
    this.shown = shown;
    live.value = picture.value;
    live.error = this.failed?.failure;
    live.previous = !!this.earlier;
    live.updatedAt = shown?.pages[0].arrivedAt;
    this.promises.forgetLast();
    this.hub.changed();
    this.publish();
  }

  /** Brings the live object's flags, and the view's timers, up to date with the feed. */
  private publish(): void {
    const { feed, hub, live } = this;
    const isWanting = !!feed && feed.isWanting();
    const pending = !!feed && (feed.isUnderWay() || (isWanting && !feed.isBlocked()));
    if (pending !== live.pending) hub.changed();
    live.pending = pending;
    live.loading = pending && live.value === undefined;
    if (live.loadMore) {
      live.hasMore = !!feed?.nextParams;
      live.loadingMore = !!feed && (feed.wantsMore || feed.isGettingMore());
    }
    if (feed?.run || isWanting) hub.busy.add(this);
    else hub.busy.delete(this);
    if (feed && !pending && !isWanting) this.interval?.start();
    else this.interval?.cancel();
  }
}

/** A transform that is written in the request function is a new function each time it is read. */
function keepTransforms({ options }: Call, earlier: Call): void {
  ['transformRequest', 'transformResponse'].forEach((name) => {
    const [now, before] = [options, earlier.options] as Dictionary[];
    if (now[name] && String(now[name]) === String(before[name])) now[name] = before[name];
  });
}
