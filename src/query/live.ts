import type { IPromise } from 'angular';
import type { LivePages } from './types';
import type { QueryObserver } from './observer';

/** What a template sees of a view. It is no thenable, or a route's resolve would wait for it. */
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
  /** A function, so that JSON, `angular.copy` and a deep watch do not reach the view. */
  private getPromise: () => IPromise<unknown>;

  constructor(observer: QueryObserver) {
    this.headers = (name) => observer.header(name);
    this.refresh = () => observer.refresh();
    this.stop = () => observer.stop();
    this.getPromise = () => observer.promise();
    if (observer.settings.next) {
      this.hasMore = this.loadingMore = false;
      this.loadMore = () => observer.loadMore();
    }
  }

  get promise(): IPromise<unknown> {
    return this.getPromise();
  }
}
