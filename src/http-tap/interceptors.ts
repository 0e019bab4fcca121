import type { IHttpInterceptor, IHttpResponse, IPromise, IRequestConfig } from 'angular';
import { isWrite } from '../util/http';
import { isObject } from '../util/values';
import type { Runtime } from '../work/runtime';
import { HttpCall } from './http-call';
import { type RequestHooks, RequestTrace } from './trace';

/** The handlers of one call, on each side of the app's interceptors. */
interface Handlers {
  outer: IHttpInterceptor;
  inner: IHttpInterceptor;
}

const NO_HANDLERS: Handlers = { outer: {}, inner: {} };

/** Two interceptors, one on each side of the app's. Until something needs them, they do nothing. */
export class Interceptors {
  readonly outermost: IHttpInterceptor = {};
  readonly innermost: IHttpInterceptor = {};
  /** Whether reads are followed through the app's interceptors. */
  tracesReads = false;
  /** How many attempts of `$httpOnce` and `$query` are under way. */
  runningReads = 0;
  /** Whether each call is noted in `calls`, and followed until it leaves the interceptors. */
  followsCalls = false;
  /** By final config. */
  readonly calls = new WeakMap<object, HttpCall>();
  /** Whether a write is traced from the URL that the app wrote. */
  tracesWrites = false;
  /** While it is set, each request that is made is a read, and gets its hooks from it. */
  createReadHooks: (() => RequestHooks) | undefined;
  /** While it is set, each request that is made is noted in `owners`, by its final config. */
  owner: object | undefined;
  /** `order` counts up with each call of `$http`. */
  readonly owners = new WeakMap<object, { owner: object; order: number }>();
  /** While it is set, each request that is made is noted in `settled`, when it leaves the interceptors. */
  notesSettled = false;
  /** By final config. */
  readonly settled = new WeakMap<object, true>();
  /** Where it is set, it gets each final config, by its headers. */
  configs: WeakMap<object, IRequestConfig> | undefined;
  /** For each final config whose URL an interceptor changed, the one that the app wrote. */
  readonly rewrittenUrls = new WeakMap<object, string>();
  /** The configs that got a 2xx. */
  readonly succeeded = new WeakMap<object, true>();
  private callCount = 0;

  constructor(private getRuntime: () => Runtime) {
    // `$http` reads the handlers anew for each call, the innermost `request` first, and skips those
    // that are missing. So each call gets its own, which no interceptor between them can disturb.
    let handlers = NO_HANDLERS;
    const define = (interceptor: object, name: string, get: () => unknown): unknown =>
      Object.defineProperty(interceptor, name, { get });
    define(this.innermost, 'request', () => (handlers = this.createHandlers()).inner.request);
    define(this.innermost, 'response', () => handlers.inner.response);
    define(this.innermost, 'responseError', () => handlers.inner.responseError);
    define(this.outermost, 'request', () => handlers.outer.request);
    define(this.outermost, 'response', () => handlers.outer.response);
    define(this.outermost, 'responseError', () => handlers.outer.responseError);
  }

  private createHandlers(): Handlers {
    const runtime = this.getRuntime();
    const { $q, httpFailures, missingReturns } = runtime;
    missingReturns.noteHttpCall();
    const { keepsOriginals } = httpFailures;
    if (!this.tracesReads && !this.tracesWrites && !this.configs && !keepsOriginals)
      return NO_HANDLERS;
    const hooks = this.createReadHooks?.();
    const ownership = this.owner && { owner: this.owner, order: this.callCount++ };
    const call = this.followsCalls ? new HttpCall(runtime) : undefined;
    const notesSettled = !!hooks || this.notesSettled;
    const isFollowed = !!call || notesSettled;
    // Each handler costs the call a tick. With no read under way, a call cannot be one or repeat one.
    const mayHaveTrace = this.runningReads > 0 || this.tracesWrites;
    let finalConfig: object = {};
    let trace: RequestTrace | undefined;
    let writtenUrl: unknown;
    let noteReshaped: ((failure: unknown) => void) | undefined;

    const enter = (config: IRequestConfig): IRequestConfig => {
      writtenUrl = config.url;
      call?.begin(config);
      trace = this.traceFor(config, hooks);
      trace?.pass(config);
      return config;
    };
    const leave = (config: IRequestConfig): IRequestConfig => {
      trace?.pass(config);
      if (!isObject(config)) return config;
      finalConfig = config;
      if (call) this.calls.set(config, call);
      if (config.url !== writtenUrl) this.rewrittenUrls.set(config, String(writtenUrl));
      if (ownership) this.owners.set(config, ownership);
      // The copy tells apart requests to which an interceptor gave one object of headers.
      this.configs?.set((config.headers = { ...config.headers }), config);
      return config;
    };
    const onFailure = (failure: IHttpResponse<unknown> | undefined): IPromise<never> => {
      RequestTrace.of(failure?.config)?.hooks?.onFailure?.(failure!);
      if (keepsOriginals && failure?.config) noteReshaped = httpFailures.track(failure);
      return $q.reject(failure);
    };
    const fulfil = <T>(result: T): T | IPromise<never> => {
      if (notesSettled) this.settled.set(finalConfig, true);
      if (hooks) {
        hooks.onFulfilled!(result);
        hooks.onSettled!();
        trace?.end();
      }
      return call?.end(true) ?? result;
    };
    const reject = (reshaped: unknown): IPromise<never> => {
      this.settled.set(finalConfig, true);
      noteReshaped?.(reshaped);
      hooks?.onSettled!();
      return call?.end(false) ?? $q.reject(reshaped);
    };
    return {
      outer: {
        request: enter,
        response: isFollowed ? fulfil : undefined,
        responseError: keepsOriginals || isFollowed ? reject : undefined,
      },
      inner: {
        request: leave,
        response: mayHaveTrace ? this.onSuccess : undefined,
        responseError: mayHaveTrace || keepsOriginals ? onFailure : undefined,
      },
    };
  }

  private traceFor(config: IRequestConfig, hooks?: RequestHooks): RequestTrace | undefined {
    const trace = RequestTrace.of(config);
    if (trace?.recognises(config)) return trace;
    if (trace) RequestTrace.unmark(config);
    const isTraced = hooks || (this.tracesWrites && isWrite(config.method));
    return isTraced ? new RequestTrace(hooks) : undefined;
  }

  private onSuccess = <T>(response: IHttpResponse<T>): IHttpResponse<T> => {
    const trace = RequestTrace.of(response.config);
    this.succeeded.set(response.config, true);
    if (trace?.hooks) trace.hooks.onSuccess?.(response);
    else trace?.end();
    return response;
  };
}
