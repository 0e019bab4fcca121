import type { IHttpInterceptor, IHttpProvider, IHttpResponse, IRequestConfig } from 'angular';
import { isBelow, pathOf } from '../util/url';

/**
 * The config property that holds a request's URL as the app gave it, before an interceptor could
 * rewrite it, or `false` on a request of `$httpOnce`, which is a read whatever its method.
 */
export const WRITTEN_URL = '$qUtilsUrl';

type MarkedConfig = IRequestConfig & { [WRITTEN_URL]?: string | false };

/** Adds the outermost and innermost interceptors: the first to see a request and its response. */
export function interceptWrites(
  $httpProvider: IHttpProvider,
  invalidate: (isOutdated: (url: string) => unknown) => void,
): void {
  function request(config: MarkedConfig): IRequestConfig {
    // A config that is sent again, as after a 401, already has the mark.
    if (!(WRITTEN_URL in config)) config[WRITTEN_URL] = config.url;
    return config;
  }

  function response<T>(answer: IHttpResponse<T>): IHttpResponse<T> {
    const config: MarkedConfig = answer.config;
    if (config[WRITTEN_URL] !== false && /POST|PUT|PATCH|DELETE/.test(config.method)) {
      [config[WRITTEN_URL], config.url].forEach((written) => {
        const path = pathOf(String(written));
        invalidate((url) => isBelow(url, path) || pathOf(url) === path.replace(/\/[^/]*$/, ''));
      });
    }
    return answer;
  }

  $httpProvider.interceptors.unshift((): IHttpInterceptor => ({ request }));
  $httpProvider.interceptors.push((): IHttpInterceptor => ({ response }));
}
