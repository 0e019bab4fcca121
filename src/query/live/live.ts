import type { IPromise } from 'angular';
import type { LivePages } from '../types';

/** What a live object needs of its observer. */
export interface LiveSource {
  header(name: string): string | null;
  refresh(): IPromise<unknown>;
  loadMore(): IPromise<unknown>;
  promise(): IPromise<unknown>;
  data(): unknown;
  stop(): void;
}

/** Makes the next read of `value` call `update` first. An assignment ends that too. */
export function updateOnRead(live: Live, update: () => void): void {
  const { value: old } = live;
  const set = (value: unknown): unknown =>
    Object.defineProperty(live, 'value', { value, writable: true });
  Object.defineProperty(live, 'value', {
    get(): unknown {
      set(old);
      update();
      return live.value;
    },
    set,
  });
}

/** What a template sees of a query. It is no thenable, or a route's resolve would wait for it. */
export class Live implements Partial<LivePages<unknown>> {
  value: unknown = undefined;
  error: unknown = undefined;
  pending = false;
  loading = false;
  previous = false;
  updatedAt: number | undefined = undefined;
  declare hasMore?: boolean;
  declare loadingMore?: boolean;
  declare loadMore?: () => IPromise<unknown>;
  headers: (name: string) => string | null;
  refresh: () => IPromise<unknown>;
  stop: () => void;
  /** A function, so that JSON, `angular.copy` and a deep watch do not reach the observer. */
  private getSource: () => LiveSource;

  constructor(source: LiveSource, isPaged: boolean) {
    this.headers = (name) => source.header(name);
    this.refresh = () => source.refresh();
    this.stop = () => source.stop();
    this.getSource = () => source;
    if (isPaged) {
      this.hasMore = this.loadingMore = false;
      this.loadMore = () => source.loadMore();
    }
  }

  get promise(): IPromise<unknown> {
    return this.getSource().promise();
  }

  get data(): unknown {
    return this.getSource().data();
  }
}
