import type { IPromise } from 'angular';
import type { LiveQuery } from '../types';

/** What a live object needs of its observer. */
export interface LiveSource {
  header(name: string): string | null;
  refresh(): IPromise<unknown>;
  promise(): IPromise<unknown>;
  data(): unknown;
  stop(): void;
}

/** What `$query` returns, for a template. It has no `then`, or a route's resolve would wait for it. */
export class LiveObject implements LiveQuery<unknown> {
  value: unknown = undefined;
  error: unknown = undefined;
  pending = false;
  loading = false;
  previous = false;
  updatedAt: number | undefined = undefined;
  headers: (name: string) => string | null;
  refresh: () => IPromise<unknown>;
  stop: () => void;
  /** A function, so that JSON, `angular.copy` and a deep watch do not reach the observer. */
  private getSource: () => LiveSource;

  constructor(source: LiveSource) {
    this.headers = (name) => source.header(name);
    this.refresh = () => source.refresh();
    this.stop = () => source.stop();
    this.getSource = () => source;
  }

  get promise(): IPromise<unknown> {
    return this.getSource().promise();
  }

  get data(): unknown {
    return this.getSource().data();
  }
}
