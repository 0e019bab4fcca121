import type { IHttpInterceptor, IHttpResponse, IQService, IRequestConfig } from 'angular';
import { isWrite } from './backend';
import { type RequestHooks, RequestTrace } from './trace';

type OnConfig = (config: IRequestConfig) => IRequestConfig;

/** The handlers of one call: into the app's interceptors, out to the backend, and back to the caller. */
interface Handlers {
  enter: OnConfig;
  leave: OnConfig;
  fulfil?(result: unknown): unknown;
}

/** Two interceptors, one on each side of the app's. They do nothing until `activate` is called. */
export class Interceptors {
  // `$http` reads the handlers anew for each request, and skips those that are missing.
  readonly outermost: IHttpInterceptor = {};
  readonly innermost: IHttpInterceptor = {};
  /** Whether a write is traced from the URL that the app wrote. */
  tracesWrites = false;
  /** While it is set, each request that is made is a read, and gets its hooks from it. */
  createReadHooks: (() => RequestHooks) | undefined;
  /** The configs that got a 2xx. */
  readonly succeeded = new WeakMap<object, true>();

  constructor(private getQ: () => IQService) {}

  activate(): void {
    // `$http` reads the innermost handler and then the outermost, so each call can get its own.
    // They carry the trace past interceptors that keep nothing of the config.
    let handlers: Handlers;
    const define = (interceptor: object, name: string, get: () => unknown): unknown =>
      Object.defineProperty(interceptor, name, { get, configurable: true });
    define(this.innermost, 'request', () => (handlers = this.createHandlers()).leave);
    define(this.outermost, 'request', () => handlers.enter);
    define(this.outermost, 'response', () => handlers.fulfil);
    this.innermost.response = (response) => this.onSuccess(response);
    this.innermost.responseError = (failure: IHttpResponse<unknown> | undefined) => {
      RequestTrace.of(failure?.config)?.hooks?.onFailure?.(failure!);
      return this.getQ().reject(failure);
    };
  }

  private createHandlers(): Handlers {
    const hooks = this.createReadHooks?.();
    let trace: RequestTrace | undefined;
    const leave: OnConfig = (config) => {
      trace?.pass(config);
      return config;
    };
    const enter: OnConfig = (config) => {
      trace = RequestTrace.of(config);
      if (!trace?.recognises(config)) {
        RequestTrace.unmark(config);
        const isTraced = hooks || (this.tracesWrites && isWrite(config.method));
        trace = isTraced ? new RequestTrace(hooks) : undefined;
      }
      return leave(config);
    };
    const fulfil = (result: unknown): unknown => {
      hooks!.onFulfilled!();
      trace?.end();
      return result;
    };
    return { enter, leave, fulfil: hooks && fulfil };
  }

  private onSuccess<T>(response: IHttpResponse<T>): IHttpResponse<T> {
    const trace = RequestTrace.of(response.config);
    this.succeeded.set(response.config, true);
    if (trace?.hooks) trace.hooks.onSuccess?.(response);
    else trace?.end();
    return response;
  }
}
