import type { IHttpProvider, IHttpService, IRequestConfig, auto } from 'angular';
import { keepMembers } from '../util/decorate';
import { RUNTIME } from '../util/service-names';
import { type Callback, type Dictionary, isFunction, noop } from '../util/values';
import type { Runtime } from '../work/runtime';
import { sendAbortable } from './abort';
import { type BackendResponse, type Respond, sendAndReport, type SentRequest } from './backend';
import { Interceptors } from './interceptors';
import { type RequestHooks, type RequestOrigin, RequestTrace } from './trace';

/** A request of `$http`, with what the tap knows of it. */
export interface TappedRequest extends SentRequest {
  readonly config: IRequestConfig | undefined;
  readonly trace: RequestTrace | undefined;
  /** Only a request that the library sends for its callers has one. */
  readonly origin: RequestOrigin | undefined;
  /** All that `$http` passed to the backend. */
  readonly args: unknown[];
  /** A rule of `share`, or a listener, knows it for a read, whatever its method. */
  isRead?: boolean;
  /** `share` has combined several of the app's requests into this one. */
  readonly isBatch?: boolean;
}

export type Send = (request: TappedRequest, respond: Respond, timeout: unknown) => void;

/** Hears of a request that reaches the backend, and may return a function that hears of its response. */
export type TapListener = (request: TappedRequest) => Respond | undefined;

const URL = 1;
const CALLBACK = 3;
const HEADERS = 4;
const TIMEOUT = 5;

/**
 * The one place where requests are seen as the server sees them, below the app's interceptors. It
 * lends `$http` a backend and two interceptors.
 */
export class HttpTap {
  readonly interceptors = new Interceptors(() => this.runtime);
  /** Gets each of the app's own requests, and passes on to `send` those that are to go out. */
  route: Send = (request, respond, timeout) => this.send(request, respond, timeout);
  /** Hears of each request of `$httpOnce` and `$query`. Returns a function that hears of its end. */
  onLibraryRead: (request: TappedRequest) => () => void = () => noop;
  /** It is not where `$http` was made before `qUtils` was loaded, or is a stub. */
  isInstalled = false;
  /** It is there once `$http` is. */
  runtime!: Runtime;
  private backend!: Callback;
  private $http: IHttpService | undefined;
  /** The list as it was at first. A wrapper of `$http` may be given a new one that `$http` never fills. */
  private firstPendingRequests: IRequestConfig[] | undefined;
  private listeners: TapListener[] = [];

  constructor(providers: auto.IInjectorService) {
    const $httpProvider = providers.get<IHttpProvider & { $get: Callback }>('$httpProvider');
    const $provide = providers.get<auto.IProvideService>('$provide');
    const createHttp = $httpProvider.$get;
    const ends = [
      () => this.interceptors.outermost,
      () => {
        this.isInstalled = true;
        return this.interceptors.innermost;
      },
    ];

    // A decorator of `$httpBackend` would not do: before AngularJS 1.5, a later module can discard it.
    const createTappedHttp = ($injector: auto.IInjectorService): IHttpService => {
      const { interceptors = [] } = $httpProvider;
      const backend = (this.backend = $injector.get<Callback>('$httpBackend'));
      const lent = (...args: unknown[]): void => this.receive(args);
      this.runtime = $injector.get<Runtime>(RUNTIME);
      if (isFunction(backend)) $provide.constant('$httpBackend', keepMembers(lent, backend));
      interceptors.unshift(ends[0]);
      interceptors.push(ends[1]);
      try {
        const $http = (this.$http = $injector.invoke(createHttp, $httpProvider) as IHttpService);
        this.firstPendingRequests = $http.pendingRequests;
        // An earlier decorator may have hidden them.
        if (!$http.pendingRequests) this.interceptors.configs = new WeakMap();
        return $http;
      } finally {
        $provide.constant('$httpBackend', backend);
        ends.forEach((end) => interceptors.splice(interceptors.indexOf(end), 1));
      }
    };
    $httpProvider.$get = ['$injector', createTappedHttp] as never;
  }

  /** Returns a function that stops it. */
  listen(listener: TapListener): () => void {
    this.listeners = this.listeners.concat(listener);
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  /** Passes a request to the backend, and tells the listeners. */
  send(request: TappedRequest, respond: Respond, timeout: unknown): void {
    const args = request.args.slice();
    const hearers = this.listeners.map((listener) => listener(request));
    const tell = (response: BackendResponse): void => hearers.forEach((hear) => hear?.(response));
    args[URL] = request.isBatch ? request.url : args[URL];
    args[HEADERS] = request.headers;
    args[TIMEOUT] = timeout;
    const callBackend = (onResponse: Respond): void => {
      args[CALLBACK] = (...response: BackendResponse): void => onResponse(response);
      this.backend.apply(undefined, args);
    };
    sendAndReport(callBackend, tell, respond);
  }

  /** While `$http` calls the backend, the last of its pending requests is the final config. */
  private configWith(headers: object | undefined): IRequestConfig | undefined {
    const lastOf = (pending: IRequestConfig[] | undefined): IRequestConfig | undefined => {
      const config = pending?.[pending.length - 1];
      return config?.headers === headers ? config : undefined;
    };
    return (
      lastOf(this.$http!.pendingRequests) ??
      lastOf(this.firstPendingRequests) ??
      this.interceptors.configs?.get(headers!)
    );
  }

  private receive(args: unknown[]): void {
    const [method, url, body, callback, , timeout, withCredentials, responseType] = args;
    const { httpFailures } = this.runtime;
    const headers = args[HEADERS] as Dictionary | undefined;
    const config = this.configWith(headers);
    const trace = RequestTrace.of(config);
    const hooks = trace?.hooks;
    const request: TappedRequest = {
      // An interceptor may have set it in lower case, which the browser corrects.
      method: String(method).toUpperCase(),
      url: String(url),
      body,
      headers,
      withCredentials,
      responseType,
      config,
      trace,
      origin: hooks?.origin,
      args,
    };

    const respond: Respond = (response) => {
      const isAbort =
        response[0] <= 0 &&
        (httpFailures.isUnwanted(timeout) || httpFailures.isUnwanted(hooks?.canceled));
      if (isAbort && config) httpFailures.markAborted(config);
      (callback as Callback)(...response);
    };
    if (hooks) this.sendRead(request, hooks, respond, timeout);
    else this.route(request, respond, timeout);
  }

  private sendRead(
    request: TappedRequest,
    hooks: RequestHooks,
    respond: Respond,
    given: unknown,
  ): void {
    const timeout = given === hooks.callerTimeout ? undefined : given;
    const send = (onResponse: Respond, stop: unknown): void =>
      sendAndReport(
        (onEnded) => hooks.send(request, (sent, onSent) => this.send(sent, onSent, stop), onEnded),
        this.onLibraryRead(request),
        onResponse,
      );
    const receive: Respond = (response) => {
      hooks.onReceive(response);
      respond(response);
    };
    if (timeout) hooks.onTimeout(timeout);
    if (hooks.canceled) sendAbortable(this.runtime, send, receive, timeout, hooks.canceled);
    else send(receive, timeout);
  }
}
