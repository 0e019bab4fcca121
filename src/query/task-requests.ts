import type { Utils } from '../http-once/utils';
import type { Respond } from '../http-tap/backend';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { noop } from '../util/values';

function routeOf({ method, url }: TappedRequest): string {
  return `${method} ${url}`;
}

/**
 * The requests of one attempt of a mutation's task. Those that it starts at once are known to be its
 * own. A later one is taken for its own if the task had nothing else to wait for.
 */
export class TaskRequests {
  /** The first write, such as `PATCH /persons/1`. */
  firstWrite: string | undefined;
  /** The writes that got a 2xx. */
  written: TappedRequest[] = [];
  isRunning = true;
  private hasOwn = false;
  private inFlight = 0;
  /** That of its last request, if that failed. */
  private failedRoute: string | undefined;

  /** Whether it has made requests, and none of them can be why it has failed. */
  get haveSucceeded(): boolean {
    return this.hasOwn && this.inFlight === 0 && !this.failedRoute;
  }

  /** After a failure, interceptors send requests of their own, and may repeat the failed one. */
  mayHaveSent(request: TappedRequest): boolean {
    return this.inFlight === 0 && (!this.failedRoute || this.failedRoute === routeOf(request));
  }

  add(request: TappedRequest, isOwn: boolean): Respond {
    const isWrite = !/^(GET|HEAD|OPTIONS|JSONP)$/.test(request.method);
    // What went before its first request was an interceptor's, as for a token.
    if (isOwn && !this.hasOwn) this.written = [];
    if (isWrite && (!this.firstWrite || (isOwn && !this.hasOwn)))
      this.firstWrite = routeOf(request);
    this.hasOwn ||= isOwn;
    this.inFlight++;
    return ([status]) => {
      const isSuccess = status >= 200 && status < 300;
      this.inFlight--;
      this.failedRoute = isSuccess ? undefined : routeOf(request);
      if (isSuccess && isWrite && (isOwn || this.isRunning)) this.written.push(request);
    };
  }
}

/** Listens to the tap while tasks run, and hands each request to its task. */
export class TaskRequestTracker {
  private running = new Set<TaskRequests>();
  private stopListening = noop;

  constructor(
    private tap: HttpTap,
    private utils: Utils,
  ) {}

  /** Runs a task. Its later requests are followed until `end`. */
  run<T>(requests: TaskRequests, task: () => T): T {
    const { running, tap, utils } = this;
    if (running.size === 0) this.stopListening = tap.listen((request) => this.onRequest(request));
    running.add(requests);
    // Ticks run in the order they were queued, so those of the task stay between these two.
    utils.everyTick(() => (tap.interceptors.owner = requests));
    const result = task();
    utils.everyTick(() => (tap.interceptors.owner = undefined));
    return result;
  }

  end(requests: TaskRequests): void {
    requests.isRunning = false;
    if (this.running.delete(requests) && this.running.size === 0) this.stopListening();
  }

  /** As it was sent, and as the app wrote it. */
  urlsOf({ config, url }: TappedRequest): string[] {
    return [url, this.tap.interceptors.rewrittenUrls.get(config!) ?? url];
  }

  private onRequest(request: TappedRequest): Respond | undefined {
    // The library's own reads may use any method.
    if (request.origin) return undefined;
    const owner = this.tap.interceptors.owners.get(request.config!) as TaskRequests | undefined;
    if (owner) return owner.add(request, true);
    const hearers: Respond[] = [];
    this.running.forEach(
      (each) => each.mayHaveSent(request) && hearers.push(each.add(request, false)),
    );
    return (response) => hearers.forEach((hear) => hear(response));
  }
}
