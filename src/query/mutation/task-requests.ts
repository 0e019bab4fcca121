import type { Utils } from '../../http-once/utils';
import type { Respond } from '../../http-tap/backend';
import type { HttpTap, TappedRequest } from '../../http-tap/tap';
import { afterDigest } from '../../util/angular-private';
import { isSafe, isSuccess } from '../../util/http';
import { noop } from '../../util/values';

interface Sent {
  request: TappedRequest;
  order: number;
}

const LATE = Infinity;

function routeOf({ method, url }: TappedRequest): string {
  return `${method} ${url}`;
}

/**
 * The requests of one attempt of a mutation's task. Those that it starts at once are known to be its
 * own. A later one is taken for its own if it follows one of its responses, or if the task had
 * nothing else to wait for.
 */
export class TaskRequests {
  /** The writes that got a 2xx. */
  written: Sent[] = [];
  isRunning = true;
  private firstWrite: Sent | undefined;
  private hasOwn = false;
  private inFlight = 0;
  /** Those that have failed since the last success. */
  private failed: TappedRequest[] = [];
  /** One of its responses has arrived in this digest. */
  private isResponding = false;

  constructor(private tap: HttpTap) {}

  /** Its first write, such as `PATCH /persons/1`. */
  get label(): string | undefined {
    return this.firstWrite && routeOf(this.firstWrite.request);
  }

  /** Whether it has made requests, and none of them can be why it has failed. */
  get haveSucceeded(): boolean {
    return this.hasOwn && this.inFlight === 0 && this.failed.length === 0;
  }

  /** While they hold a failure, interceptors send requests of their own, and may repeat the failed one. */
  mayHaveSent(request: TappedRequest): boolean {
    const { settled } = this.tap.interceptors;
    const isHeldForAnother = (each: TappedRequest): boolean =>
      !settled.has(each.config!) && routeOf(each) !== routeOf(request);
    const isItsTurn = this.isResponding || (this.isRunning && this.inFlight === 0);
    return isItsTurn && !this.failed.some(isHeldForAnother);
  }

  /** `order` is that of its call of `$http`. It is `LATE` for a request that may be another's. */
  add(request: TappedRequest, order: number): Respond {
    const isWrite = !isSafe(request.method) && !request.isRead;
    const sent = { request, order };
    // What was called after it and yet went before it was an interceptor's, as for a token.
    if (order !== LATE) this.written = this.written.filter((each) => each.order < order);
    if (isWrite && (!this.firstWrite || order < this.firstWrite.order)) this.firstWrite = sent;
    this.hasOwn ||= order !== LATE;
    this.inFlight++;
    // After a failure it may be a log entry, which counts only if the task waits for it.
    const isCertain = order !== LATE || (this.isResponding && this.failed.length === 0);
    return ([status]) => {
      this.inFlight--;
      this.failed = isSuccess(status) ? [] : this.failed.concat(request);
      if (isSuccess(status) && isWrite && (isCertain || this.isRunning)) this.written.push(sent);
      this.isResponding = true;
      afterDigest(this.tap.runtime.get('$rootScope'), () => (this.isResponding = false));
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

  /** Runs a task. Its later requests are followed until `end`, even if its attempt is over. */
  run<T>(requests: TaskRequests, task: () => T): T {
    const { running, tap, utils } = this;
    if (running.size === 0) this.stopListening = tap.listen((request) => this.onRequest(request));
    running.add(requests);
    tap.interceptors.notesSettled = true;
    // Ticks run in the order they were queued, so those of the task stay between these two.
    utils.everyTick(() => (tap.interceptors.owner = requests));
    const result = task();
    utils.everyTick(() => (tap.interceptors.owner = undefined));
    return result;
  }

  end(requests: TaskRequests): void {
    if (!this.running.delete(requests) || this.running.size > 0) return;
    this.stopListening();
    this.tap.interceptors.notesSettled = false;
  }

  /** As it was sent, and as the app wrote it. */
  urlsOf({ config, url }: TappedRequest): string[] {
    return [url, this.tap.interceptors.rewrittenUrls.get(config!) ?? url];
  }

  private onRequest(request: TappedRequest): Respond | undefined {
    // The library's own reads may use any method.
    if (request.origin) return undefined;
    const known = this.tap.interceptors.owners.get(request.config!);
    if (known) return (known.owner as TaskRequests).add(request, known.order);
    const hearers: Respond[] = [];
    this.running.forEach(
      (each) => each.mayHaveSent(request) && hearers.push(each.add(request, LATE)),
    );
    return (response) => hearers.forEach((hear) => hear(response));
  }
}
