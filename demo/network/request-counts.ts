import type {
  IHttpInterceptor,
  IHttpProvider,
  IRequestConfig,
} from 'angular';

/** An interceptor, for the panels that say how little they sent. */
export class RequestCounts implements IHttpInterceptor {
  private counts = new Map<string, number>();

  /** By the first segment of the path, such as `'colors'`. */
  sentTo(path: string): number {
    return this.counts.get(path) ?? 0;
  }

  // `$http` calls it without a `this`.
  request = (config: IRequestConfig): IRequestConfig => {
    const path = config.url.split('/')[1];
    this.counts.set(path, this.sentTo(path) + 1);
    return config;
  };
}

export function countRequests(
  $httpProvider: IHttpProvider,
): void {
  $httpProvider.interceptors.push('RequestCounts');
}
