import type { IPromise } from 'angular';
import type { CacheEntry } from '../../cache/cache-entry';
import type { RequestKey } from '../../cache/request-key';
import type { Call } from '../../http-once/call';
import { FUNCTION } from '../../util/args';
import {
  type BehaviorObserver,
  type BehaviorQuery,
  type QueryBehavior,
  type Reception,
  SINGLE_REQUEST,
} from '../fetch/behavior';
import type { QueryClient } from '../fetch/client';
import type { FetchCause, RequestPlan } from '../fetch/fetch';
import type { Failed, QueryState } from '../fetch/state';
import { distinct, withItems } from '../value/records';
import { callForPage, nextPageAfter } from './next-page';
import type { ListOptions } from './options';
import type { PageCounts } from './page-counts';
import { haveSameRows, joinPages, lastDataOf, repeatsPage, rowsOf, WHERE } from './page-data';

const REPEATED_PAGE =
  "[$qUtils:slip] $query.pages: the next page has the same rows as the last. next must return the params themselves, which must not be in the URL too, and load must use the config's url and params";

/** The members that `$query.pages` adds to a live object. */
interface ListMembers {
  hasMore?: boolean;
  loadingMore?: boolean;
  loadMore?(): IPromise<unknown>;
}

/** What the app's `next` said of the last of some pages. */
interface ListEnd {
  readonly pages: CacheEntry[];
  hasMore?: boolean;
  failed?: Failed;
}

function isLoadingMore({ status, wantsMore }: QueryState): boolean {
  return !!wantsMore || (status.is === 'fetching' && status.fetch.reason.cause === 'next page');
}

/**
 * The behavior of one live query of `$query.pages`. `plan` chooses the pages to fetch,
 * `receiveEntry` takes pages that others have fetched, and `PageCounts` restores the pages of a list
 * that was left.
 *
 * Each response is a page. The first is always page 1, the response to the list's own request, and
 * there is no gap, so the number of responses is the number of the last page. `plan`,
 * `receiveEntry`, `nextPageAfter` and `joinPages` rely on that.
 */
export class InfiniteList implements QueryBehavior {
  readonly isPaged = true;
  private lastEnd: ListEnd | undefined;

  constructor(
    private client: QueryClient,
    private pageCounts: PageCounts,
    private options: ListOptions,
  ) {
    client.utils.check(WHERE, 'next', options.next, FUNCTION);
  }

  planOpen(call: Call, requestKey: RequestKey): RequestPlan {
    return this.plan(call, [], this.pageCounts.get(requestKey));
  }

  /** A refetch gets as many pages as are shown, from the first, since rows may have moved between them. */
  planFetch(call: Call, shown: CacheEntry[], cause: FetchCause): RequestPlan {
    return cause === 'next page'
      ? this.plan(call, shown.slice(), shown.length + 1)
      : this.plan(call, [], shown.length || 1);
  }

  receiveEntry(entry: CacheEntry, query: BehaviorQuery, isPut: boolean): Reception {
    const { responses: pages, status } = query.state;
    const { fetch } = status;
    // A list with only its first page acts as an ordinary query.
    if (pages.length <= 1 && fetch?.reason.cause !== 'next page')
      return SINGLE_REQUEST.receiveEntry(entry, query, isPut);

    if (fetch) {
      // The pages of a fetch are shown together when it ends. But if a newer request has overtaken
      // the fetch's own request, that one may have hung, so the fetch starts again from the cache.
      const { flight } = fetch;
      const isOvertaken = flight?.requestKey.hash === entry.key && flight.sequence < entry.sequence;
      return isOvertaken ? 'restart fetch' : 'ignore';
    }

    const index = query.isOwnRequest(entry.requestKey)
      ? 0
      : pages.map(({ key }) => key).indexOf(entry.key);
    if (index < 0 || pages[index].sequence >= entry.sequence) return 'ignore';
    // A row that has left or joined this page has also changed another page, unless the app has
    // itself put the last page.
    const mayShiftRows = !(isPut && index === pages.length - 1);
    if (mayShiftRows && !haveSameRows(pages[index], entry, this.options)) return 'refetch';
    return pages.map((page, place) => (place === index ? entry : page));
  }

  onClose({ requestKey, state: { responses } }: BehaviorQuery): void {
    if (responses.length) this.pageCounts.set(requestKey, responses.length);
  }

  join(pages: CacheEntry[]): unknown {
    return joinPages(this.client.utils, pages, this.options);
  }

  /** `data` is the last page. Its envelope has the updates, such as a changed total. */
  toData(updated: unknown, pages: CacheEntry[], hasUpdates: boolean): unknown {
    const { client, options } = this;
    const last = lastDataOf(pages);
    if (!hasUpdates) return last;
    return withItems(client.utils, updated, rowsOf(client.utils, last, options).slice(), options);
  }

  /** `value` is the rows of all pages. An update may have added a row that the list has already. */
  toValue(updated: unknown): unknown {
    const { client, options } = this;
    return distinct(rowsOf(client.utils, updated, options, { isStrict: true }), options.idKey);
  }

  addMembers(live: ListMembers, observer: BehaviorObserver): void {
    live.hasMore = live.loadingMore = false;
    live.loadMore = () => {
      const query = observer.currentQuery();
      if (!query || !this.endOf(query.state.responses).hasMore) return observer.promise();
      if (!isLoadingMore(query.state)) query.requestMore();
      return observer.promiseWhen(() => !isLoadingMore(query.state));
    };
  }

  updateMembers(live: ListMembers, state: QueryState): Failed | undefined {
    const { hasMore, failed } = this.endOf(state.responses);
    live.hasMore = !!hasMore && state.status.is !== 'closed';
    live.loadingMore = isLoadingMore(state);
    return failed;
  }

  /** A plan that adds to `pages` until there are `count` of them, or the list ends. */
  private plan(firstCall: Call, pages: CacheEntry[], count: number): RequestPlan {
    const nextCall = (): Call | undefined => {
      if (pages.length >= count) return undefined;
      if (pages.length === 0) return firstCall;
      const next = nextPageAfter(this.client.utils, pages, this.options);
      return next ? callForPage(firstCall, next) : undefined;
    };
    return { nextCall, add: (page) => pages.push(page), result: () => pages };
  }

  /** Calls the app's `next` only when the pages have changed. */
  private endOf(pages: CacheEntry[]): ListEnd {
    const { client, options } = this;
    if (this.lastEnd?.pages === pages) return this.lastEnd;
    const end: ListEnd = (this.lastEnd = { pages });
    try {
      end.hasMore = pages.length > 0 && !!nextPageAfter(client.utils, pages, options);
      if (repeatsPage(pages, options)) client.runtime.warnOnce(REPEATED_PAGE);
    } catch (failure) {
      end.failed = { failure };
    }
    return end;
  }
}
