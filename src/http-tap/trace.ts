import type { IHttpResponse, IPromise, IRequestConfig } from 'angular';
import { pathOf } from '../util/url';
import type { BackendResponse, Respond, SentRequest, Transmit } from './backend';

const MARK = '$qUtilsTrip';

/** As a function, the mark stays out of JSON and survives a deep copy. */
type MarkedConfig = IRequestConfig & { [MARK]?: () => RequestTrace };

/** Who waits for a request, and why it was sent. It holds no response, so a log may keep it. */
export interface RequestOrigin {
  callers: number;
  cause?: string;
  /** For a refetch after an invalidation, a short text that says which. */
  causedBy?: string;
}

/** What the sender of a read hears from the tap. */
export interface RequestHooks {
  origin: RequestOrigin;
  /** Fulfils when the request is no longer wanted. */
  canceled?: IPromise<void>;
  /** The `timeout` of the caller who sent it, which must not end it for the others. */
  callerTimeout?: unknown;
  /** Hears of the `timeout` that the app's interceptors gave the request, if they gave one. */
  onTimeout(timeout: unknown): void;
  /** Passes the request on, and its response back. */
  send<Request extends SentRequest>(
    request: Request,
    transmit: Transmit<Request>,
    respond: Respond,
  ): void;
  /** The real response, before any transform or interceptor. */
  onReceive(response: BackendResponse): void;
  /** A 2xx response, after the transforms and before any interceptor. */
  onSuccess?(response: IHttpResponse<unknown>): void;
  /** The same for any other response. */
  onFailure?(response: IHttpResponse<unknown>): void;
  /** The interceptors have returned a success. Only the requests of a `load` are told. */
  onFulfilled?(result: unknown): void;
  /** The same for a success or a failure. */
  onSettled?(): void;
}

function routeOf({ method, url }: IRequestConfig): string {
  return `${String(method).toUpperCase()} ${pathOf(String(url))}`;
}

/** One call of `$http`, followed through the interceptors that rebuild its config or repeat it. */
export class RequestTrace {
  /** As the app wrote it, before an interceptor could rewrite it. */
  url: string | undefined;
  private routes: string[] = [];
  private configs: MarkedConfig[] = [];

  /** Only a read has hooks. */
  constructor(readonly hooks?: RequestHooks) {}

  static of(config: MarkedConfig | undefined): RequestTrace | undefined {
    return config?.[MARK]?.();
  }

  static unmark(config: MarkedConfig): void {
    delete config[MARK];
  }

  mark(config: MarkedConfig): void {
    config[MARK] = () => this;
    this.configs.push(config);
  }

  /** Another request that was made from this one's config has the mark too, but not the route. */
  recognises(config: IRequestConfig): boolean {
    return this.routes.length === 0 || this.routes.indexOf(routeOf(config)) >= 0;
  }

  /** Notes a config as it enters the interceptors or leaves them. */
  pass(config: IRequestConfig): void {
    this.url ??= String(config.url);
    this.routes.push(routeOf(config));
    this.mark(config);
  }

  /** Leaves nothing of ours on the configs that the app gets to see. */
  end(): void {
    this.configs.splice(0).forEach(RequestTrace.unmark);
  }
}
