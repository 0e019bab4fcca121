import type { IHttpProvider, IHttpService, IRequestConfig, auto } from 'angular';
import { keepMembers } from '../util/decorate';
import { RUNTIME } from '../util/service-names';
import { type Callback, type Dictionary, isFunction } from '../util/values';
import type { Runtime } from '../work/runtime';
import { sendAbortable } from './abort';
import type { BackendResponse, Respond, SentRequest } from './backend';
import { Interceptors } from './interceptors';
import { RequestTrace } from './trace';

/** A request of `$http`, with what the tap knows of it. */
export interface TappedRequest extends SentRequest {
  readonly config: IRequestConfig | undefined;
  readonly trace: RequestTrace | undefined;
  /** All that `$http` passed to the backend. */
  readonly args: unknown[];
}

/** Hears of a request that reaches the backend, and may return a function that hears of its response. */
export type TapListener = (request: TappedRequest) => Respond | undefined;

const CALLBACK = 3;
const HEADERS = 4;
const TIMEOUT = 5;

/**
 * The one place where requests are seen as the server sees them, below the app's interceptors. It
 * lends `$http` a backend and two interceptors.
 */
export class HttpTap {
  readonly interceptors = new Interceptors(() => this.$injector.get('$q'));
  private $injector!: auto.IInjectorService;
  private $http: IHttpService | undefined;
  private backend!: Callback;
  private listeners: TapListener[] = [];

  constructor(providers: auto.IInjectorService) {
    const $httpProvider = providers.get<IHttpProvider & { $get: Callback }>('$httpProvider');
    const $provide = providers.get<auto.IProvideService>('$provide');
    const createHttp = $httpProvider.$get;
    const ends = [() => this.interceptors.outermost, () => this.interceptors.innermost];

    // A decorator of `$httpBackend` would not do: on AngularJS 1.4 a later module can discard it.
    const createTappedHttp = ($injector: auto.IInjectorService): IHttpService => {
      const { interceptors } = $httpProvider;
      const backend = (this.backend = $injector.get<Callback>('$httpBackend'));
      const lent = (...args: unknown[]): void => this.receive(args);
      this.$injector = $injector;
      if (isFunction(backend)) $provide.constant('$httpBackend', keepMembers(lent, backend));
      interceptors.unshift(ends[0]);
      interceptors.push(ends[1]);
      try {
        return (this.$http = $injector.invoke(createHttp, $httpProvider) as IHttpService);
      } finally {
        $provide.constant('$httpBackend', backend);
        ends.forEach((end) => interceptors.splice(interceptors.indexOf(end), 1));
      }
    };
    $httpProvider.$get = ['$injector', createTappedHttp] as never;
  }

  /** It is not where `$http` was made before `qUtils` was loaded, or is a stub. */
  get isInstalled(): boolean {
    return !!this.$http?.pendingRequests;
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
    args[TIMEOUT] = timeout;
    args[CALLBACK] = (...response: BackendResponse): void => {
      tell(response);
      respond(response);
    };
    try {
      this.backend.apply(undefined, args);
    } catch (error) {
      // As a mock does at a request that it does not expect.
      tell([-1, null, null, '', 'error']);
      throw error;
    }
  }

  /** While `$http` calls the backend, the last of its pending requests is the final config. */
  private configWith(headers: unknown): IRequestConfig | undefined {
    const config = this.$http?.pendingRequests?.slice(-1)[0];
    return config?.headers === headers ? config : undefined;
  }

  private receive(args: unknown[]): void {
    const [method, url, body, callback, , timeout, withCredentials, responseType] = args;
    const headers = args[HEADERS] as Dictionary | undefined;
    const config = this.configWith(headers);
    const trace = RequestTrace.of(config);
    if (!trace && this.listeners.length === 0) return void this.backend.apply(undefined, args);

    const request: TappedRequest = {
      method: method as string,
      url: url as string,
      body,
      headers,
      withCredentials,
      responseType,
      config,
      trace,
      args,
    };
    const respond: Respond = (response) => void (callback as Callback)(...response);
    if (trace?.hooks) this.sendRead(request, respond, timeout);
    else this.send(request, respond, timeout);
  }

  private sendRead(request: TappedRequest, respond: Respond, given: unknown): void {
    const hooks = request.trace!.hooks!;
    const timeout = given === hooks.callerTimeout ? undefined : given;
    const send = (onResponse: Respond, stop: unknown): void => this.send(request, onResponse, stop);
    const receive: Respond = (response) => {
      hooks.onReceive?.(response);
      respond(response);
    };
    hooks.onSend?.(request);
    if (!hooks.canceled) return send(receive, timeout);
    sendAbortable(this.$injector.get<Runtime>(RUNTIME), send, receive, timeout, hooks.canceled);
  }
}
