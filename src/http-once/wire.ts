import type {
  IHttpInterceptor,
  IHttpProvider,
  IHttpResponse,
  IHttpService,
  IPromise,
  IQService,
  IRequestConfig,
  auto,
} from 'angular';
import { keepMembers } from '../util/decorate';
import { timeoutStatus } from '../util/internals';
import { RUNTIME } from '../util/service-names';
import { type Callback, isFunction } from '../util/values';
import type { Runtime } from '../work/runtime';
import { onTimeout } from '../work/timers';
import { createWork } from '../work/work';
import { type Passenger, Trip } from './trip';

/** A request as the backend gets it. */
export interface WireRequest {
  method: string;
  /** With its query. */
  url: string;
  trip: Trip | undefined;
}

/** Hears of a request, and may return a function that hears of its real outcome. */
export type WireListener = (request: WireRequest) => OnAnswer | undefined;
type OnAnswer = (status: number, xhrStatus?: string) => void;

type RequestHook = (config: IRequestConfig) => IRequestConfig;

/** The hooks of one call: into the interceptors, out to the backend, and back to the caller. */
interface Hooks {
  enter: RequestHook;
  leave: RequestHook;
  fulfil?(result: unknown): unknown;
}

/** What follows once the backend has taken a request, or has thrown, as a mock does at a stray one. */
interface Sequel {
  taken?(): void;
  thrown(): void;
}

type BackendArgs = [
  method: string,
  url: string,
  data: unknown,
  callback: Callback,
  headers: unknown,
  timeout: unknown,
];
const CALLBACK = 3;
const TIMEOUT = 5;
const XHR_STATUS = 4;

export function isSuccess(status: unknown): boolean {
  return (status as number) >= 200 && (status as number) < 300;
}

export function isWrite(method: string): boolean {
  return /^(POST|PUT|PATCH|DELETE)$/.test(method);
}

/**
 * The one place where requests are seen as the server sees them, below the app's interceptors. It
 * lends `$http` a backend and two interceptors, which do nothing until `open` is called.
 */
export class Wire {
  /** Whether a write is followed from the URL that the app gave. */
  followsWrites = false;
  /** While it is set, each request that is made is a read, and gets a passenger from it. */
  boardReader: (() => Passenger) | undefined;
  /** The configs that were answered with a 2xx. */
  readonly served = new WeakMap<object, true>();
  private $http: IHttpService | undefined;
  private $q: IQService | undefined;
  private listeners: WireListener[] = [];
  // `$http` reads the hooks anew for each request, and passes over those that are missing.
  private outermost: IHttpInterceptor = {};
  private innermost: IHttpInterceptor = {};

  constructor(providers: auto.IInjectorService) {
    const $httpProvider = providers.get<IHttpProvider & { $get: Callback }>('$httpProvider');
    const $provide = providers.get<auto.IProvideService>('$provide');
    const createHttp = $httpProvider.$get;
    const ends = [() => this.outermost, () => this.innermost];

    // A decorator of `$httpBackend` would not do: on AngularJS 1.4 a later module can discard it.
    const createTappedHttp = ($injector: auto.IInjectorService): IHttpService => {
      const { interceptors } = $httpProvider;
      this.$q = $injector.get('$q');
      const backend = $injector.get<unknown>('$httpBackend');
      if (isFunction(backend))
        $provide.constant('$httpBackend', keepMembers(this.tap(backend, $injector), backend));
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
  get isTapped(): boolean {
    return !!this.$http?.pendingRequests;
  }

  open(): void {
    // `$http` reads the innermost hook and then the outermost, so each call can get hooks of its own.
    // They carry the trip past interceptors that keep nothing of the config.
    let hooks: Hooks;
    const define = (interceptor: object, name: string, get: () => unknown): unknown =>
      Object.defineProperty(interceptor, name, { get, configurable: true });
    define(this.innermost, 'request', () => (hooks = this.createHooks()).leave);
    define(this.outermost, 'request', () => hooks.enter);
    define(this.outermost, 'response', () => hooks.fulfil);
    this.innermost.response = (response) => this.serve(response);
    this.innermost.responseError = (failure: IHttpResponse<unknown> | undefined) => {
      Trip.of(failure?.config)?.passenger?.failed?.(failure!);
      return this.$q!.reject(failure);
    };
  }

  /** Returns a function that stops it. */
  listen(listener: WireListener): () => void {
    this.listeners = this.listeners.concat(listener);
    return () => (this.listeners = this.listeners.filter((each) => each !== listener));
  }

  private createHooks(): Hooks {
    const reader = this.boardReader?.();
    let trip: Trip | undefined;
    const leave: RequestHook = (config) => {
      trip?.pass(config);
      return config;
    };
    const enter: RequestHook = (config) => {
      trip = Trip.of(config);
      if (!trip?.recognises(config)) {
        Trip.unmark(config);
        const isFollowed = reader || (this.followsWrites && isWrite(config.method));
        trip = isFollowed ? new Trip(reader) : undefined;
      }
      return leave(config);
    };
    const fulfil = (result: unknown): unknown => {
      reader!.fulfilled!();
      trip?.end();
      return result;
    };
    return { enter, leave, fulfil: reader && fulfil };
  }

  private serve<T>(response: IHttpResponse<T>): IHttpResponse<T> {
    const trip = Trip.of(response.config);
    this.served.set(response.config, true);
    if (trip?.passenger) trip.passenger.served?.(response);
    else trip?.end();
    return response;
  }

  /** While `$http` calls the backend, the last of its pending requests is the final config. */
  private boardingTrip(headers: unknown): Trip | undefined {
    const config = this.$http?.pendingRequests?.slice(-1)[0];
    return config?.headers === headers ? Trip.of(config) : undefined;
  }

  private tap(backend: Callback, $injector: auto.IInjectorService): Callback {
    const prepare = (args: unknown[]): Sequel | undefined => {
      const [method, url, , callback, headers] = args as BackendArgs;
      const trip = this.boardingTrip(headers);
      if (!trip && this.listeners.length === 0) return undefined;
      const passenger = trip?.passenger;
      const hearers = this.listeners.map((listener) => listener({ method, url, trip }));
      passenger?.sent?.();
      if (passenger && args[TIMEOUT] === passenger.callerTimeout) args[TIMEOUT] = undefined;
      args[CALLBACK] = (...answer: unknown[]): unknown => {
        const status = answer[0] as number;
        passenger?.answered?.(status);
        hearers.forEach((hear) => hear?.(status, answer[XHR_STATUS] as string));
        return callback(...answer);
      };
      return {
        taken:
          passenger?.canceled &&
          addAbort($injector.get<Runtime>(RUNTIME), args, passenger.canceled),
        thrown: () => hearers.forEach((hear) => hear?.(-1, 'error')),
      };
    };
    return function (this: unknown, ...args: unknown[]): unknown {
      const sequel = prepare(args);
      try {
        const result = backend.apply(this, args);
        sequel?.taken?.();
        return result;
      } catch (error) {
        sequel?.thrown();
        throw error;
      }
    };
  }
}

/**
 * Makes the backend end a request when `canceled` fulfils, as well as on the `timeout` that the
 * interceptors left. Returns a function that starts that timeout, once the backend has the request.
 */
function addAbort(
  runtime: Runtime,
  args: unknown[],
  canceled: IPromise<void>,
): (() => void) | undefined {
  const [, , , callback, , timeout] = args as BackendArgs;
  args[TIMEOUT] = canceled;
  if (!timeout) return undefined;

  const waiting = createWork(runtime);
  const stop = runtime.$q.defer();
  let timedOut = false;
  canceled.then(stop.resolve);
  args[TIMEOUT] = stop.promise;
  args[CALLBACK] = (...answer: unknown[]): unknown => {
    waiting.resolve();
    if (timedOut && answer[XHR_STATUS] === 'abort') answer[XHR_STATUS] = timeoutStatus(timeout);
    return callback(...answer);
  };
  return () =>
    onTimeout(waiting, timeout, () => {
      timedOut = true;
      stop.resolve();
    });
}
