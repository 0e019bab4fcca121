import type { Utils } from '../../http-once/utils';
import type { Respond } from '../../http-tap/backend';
import type { HttpTap, TappedRequest } from '../../http-tap/tap';
import { noop } from '../../util/values';

interface Sent {
  request: TappedRequest;
  order: number;
}

/** The `order` of a request that began after the task had returned, and so may be someone else's. */
const LATE = Infinity;

function routeOf({ method, url }: TappedRequest): string {
  return `${method} ${url}`;
}

/**
 * The requests of one attempt of a mutation's task. A request that the task starts at once is known
 * to be the task's. A later request counts as the task's if it follows one of the task's responses,
 * or if the task had no request to wait for.
 */
export class TaskRequests {
  /** The writes that got a 2xx. */
  successfulWrites: Sent[] = [];
  /** The writes that may have changed the server's data: all but those that got a 4xx. */
  readonly unrefusedWrites = new Set<TappedRequest>();
  isRunning = true;
  private firstWrite: Sent | undefined;
  /** The task has started a request at once. */
  private hasCertainRequest = false;
  private inFlight = 0;
  /** The requests that have failed since the last success. */
  private failed: TappedRequest[] = [];
  /** One of the task's responses has arrived in this digest. */
  private isResponding = false;

  constructor(
    private tap: HttpTap,
    private utils: Utils,
  ) {}

  /** The task's first write, such as `PATCH /persons/1`. */
  describeFirstWrite(): string | undefined {
    return this.firstWrite && routeOf(this.firstWrite.request);
  }

  /** Whether the task has made requests, and none of them can be the reason for a failure. */
  haveSucceeded(): boolean {
    return this.hasCertainRequest && this.inFlight === 0 && this.failed.length === 0;
  }

  /** Whether a request that has no known owner may be the task's. */
  mayHaveSent(request: TappedRequest): boolean {
    const { settled } = this.tap.interceptors;
    // While interceptors hold a failure, any request but a repeat of the failed one is their own.
    const isHeldForAnother = (each: TappedRequest): boolean =>
      !settled.has(each.config!) && routeOf(each) !== routeOf(request);
    const canTaskRun = this.isResponding || (this.isRunning && this.inFlight === 0);
    return canTaskRun && !this.failed.some(isHeldForAnother);
  }

  /** `order` counts the calls of `$http`, or is `LATE`. Returns a listener for the response. */
  add(request: TappedRequest, order: number): Respond {
    const { utils } = this;
    const isWrite = !utils.isSafe(request.method) && !request.isRead;
    const sent = { request, order };
    // A write that was called after this request, yet finished before it was sent, came from an
    // interceptor, such as a token refresh.
    if (order !== LATE)
      this.successfulWrites = this.successfulWrites.filter((each) => each.order < order);
    if (isWrite && (!this.firstWrite || order < this.firstWrite.order)) this.firstWrite = sent;
    this.hasCertainRequest ||= order !== LATE;
    this.inFlight++;
    if (isWrite) this.unrefusedWrites.add(request);
    // A write that follows a failure may only log the failure. It counts only if the task waits for it.
    const isCertain = order !== LATE || (this.isResponding && this.failed.length === 0);
    return ([status]) => {
      const isSuccess = utils.isSuccess(status);
      this.inFlight--;
      if (status >= 400 && status < 500) this.unrefusedWrites.delete(request);
      this.failed = isSuccess ? [] : this.failed.concat(request);
      if (isSuccess && isWrite && (isCertain || this.isRunning)) this.successfulWrites.push(sent);
      this.isResponding = true;
      utils.afterDigest(() => (this.isResponding = false));
    };
  }
}

/** Listens to the tap while tasks run, and hands each request to its task. */
export class TaskRequestTracker {
  private runningTasks = new Set<TaskRequests>();
  private stopListening = noop;

  constructor(
    private tap: HttpTap,
    private utils: Utils,
  ) {}

  /** Runs a task. Its later requests are followed until `end`, even if its attempt is over. */
  run<T>(requests: TaskRequests, task: () => T): T {
    const { runningTasks, tap, utils } = this;
    if (runningTasks.size === 0)
      this.stopListening = tap.listen((request) => this.onRequest(request));
    runningTasks.add(requests);
    tap.interceptors.notesSettled = true;
    // Ticks run in the order they were queued, so the task's ticks stay between these two calls.
    utils.everyTick(() => (tap.interceptors.owner = requests));
    const result = task();
    utils.everyTick(() => (tap.interceptors.owner = undefined));
    return result;
  }

  end(requests: TaskRequests): void {
    if (!this.runningTasks.delete(requests) || this.runningTasks.size > 0) return;
    this.stopListening();
    this.tap.interceptors.notesSettled = false;
  }

  /** A request's URL as it was sent, and as the app wrote it before the interceptors. */
  urlsOf({ config, url }: TappedRequest): string[] {
    return [url, this.tap.interceptors.rewrittenUrls.get(config!) ?? url];
  }

  private onRequest(request: TappedRequest): Respond | undefined {
    // The library's own reads may use any method.
    if (request.origin) return undefined;
    const known = this.tap.interceptors.owners.get(request.config!);
    if (known) return (known.owner as TaskRequests).add(request, known.order);
    const listeners: Respond[] = [];
    this.runningTasks.forEach(
      (each) => each.mayHaveSent(request) && listeners.push(each.add(request, LATE)),
    );
    return (response) => listeners.forEach((listener) => listener(response));
  }
}
