import type {
  IHttpInterceptor,
  IHttpProvider,
  IHttpResponse,
  IHttpParamSerializer,
  IQService,
  IRequestConfig,
} from 'angular';

const HISTORY = 40;
/** A pause this long starts a new time axis. */
const PAUSE_MS = 1500;

/** Requests close in time, which share one time axis. */
export interface Burst {
  start: number;
  end: number;
  open: number;
}

export interface LoggedRequest {
  method: string;
  url: string;
  burst: Burst;
  start: number;
  end?: number;
  state: 'pending' | 'done' | 'failed' | 'aborted';
  status?: number;
}

export class NetworkLog {
  /** The newest comes first. */
  readonly requests: LoggedRequest[] = [];
  sent = 0;
  /** Calls made to `once` and `loader`, which keep no count. */
  sharedCalls = 0;
  burst: Burst = { start: 0, end: 0, open: 0 };
  private sentByPath = new Map<string, number>();

  /** By the first segment of the path, such as `'colors'`. */
  sentTo(path: string): number {
    return this.sentByPath.get(path) ?? 0;
  }

  open(method: string, url: string): LoggedRequest {
    const start = Date.now();
    if (!this.burst.open && start - this.burst.end > PAUSE_MS) {
      this.burst = { start, end: start, open: 0 };
    }
    const { burst } = this;
    const request: LoggedRequest = {
      method,
      url,
      burst,
      start,
      state: 'pending',
    };
    const path = url.split(/[/?]/)[1];
    burst.open++;
    this.sent++;
    this.sentByPath.set(path, this.sentTo(path) + 1);
    this.requests.unshift(request);
    this.requests.splice(HISTORY);
    return request;
  }

  close(
    request: LoggedRequest,
    { status, xhrStatus }: IHttpResponse<unknown>,
  ): void {
    request.end = request.burst.end = Date.now();
    request.burst.open--;
    request.status = status;
    if (xhrStatus === 'abort') request.state = 'aborted';
    else
      request.state =
        status >= 200 && status < 300 ? 'done' : 'failed';
  }
}

function createInterceptor(
  log: NetworkLog,
  $q: IQService,
  serialize: IHttpParamSerializer,
): IHttpInterceptor {
  const requests = new WeakMap<IRequestConfig, LoggedRequest>();

  function close<T>(
    response: IHttpResponse<T>,
  ): IHttpResponse<T> {
    log.close(requests.get(response.config)!, response);
    return response;
  }

  return {
    request(config): IRequestConfig {
      const query = serialize(config.params as object);
      requests.set(
        config,
        log.open(
          config.method,
          config.url + (query && `?${query}`),
        ),
      );
      return config;
    },
    response: close,
    responseError: (response: IHttpResponse<unknown>) =>
      $q.reject(close(response)),
  };
}

export function logRequests($httpProvider: IHttpProvider): void {
  $httpProvider.interceptors.push([
    'NetworkLog',
    '$q',
    '$httpParamSerializer',
    createInterceptor,
  ]);
}
