import type { Respond } from '../../http-tap/backend';
import type { TappedRequest } from '../../http-tap/tap';
import type { Internals } from '../../internals';
import { afterDigest } from '../../util/angular-private';
import { isSafe, isSuccess } from '../../util/http';
import { normalizeUrl, pathnameOf } from '../../util/url';
import { noop } from '../../util/values';
import { summarize } from './body';
import { ChangingHeaders } from './changing-headers';
import { hashedCopyOf, type Moment, paramsOf, type Sample } from './sample';
import { type Segment, segmentsOf, templateOf } from './segments';
import { UserActivity } from './user-activity';
import { WriteLog } from './write-log';

const MOST_ENDPOINTS = 200;
const MOST_SAMPLES_OF_ENDPOINT = 1000;
const MOST_SAMPLES = 20000;
const LONGEST_URL = 2000;
/** A request this soon after a response was made because of it, in ms. */
const AT_ONCE_MS = 50;
const NO_CONTENT = 204;

const WRITING_VERBS =
  'delete|remove|destroy|purge|cancel|save|(log|sign) ?(out|off)|unsubscribe|mark ?(as ?)?(un)?read';
const WRITING_NAME = new RegExp(`^(${WRITING_VERBS})\\b|\\b(${WRITING_VERBS})$`, 'i');

/** The latest requests of one method and path, whatever their ids. */
export interface Endpoint {
  /** The oldest comes first. */
  readonly samples: Sample[];
  /** The `order` of its last change. */
  version: number;
}

/** As `/delete`, `/deleteUser` or `/do_logout.php`. */
function endsInWritingVerb(segments: Segment[]): boolean {
  const last: Segment | undefined = segments[segments.length - 1];
  if (last?.kind !== 'literal') return false;
  const words = last.text.replace(/\.\w+$/, '').replace(/([a-z])(?=[A-Z])|[-_]/g, '$1 ');
  return WRITING_NAME.test(words);
}

/**
 * Records the app's own calls of `$http`. It sees them before `share` does, so the record is the same
 * under any rules.
 */
export class Traffic {
  readonly writes = new WriteLog();
  readonly changingHeaders = new ChangingHeaders();
  changed = noop;
  /** The panel sets it, since to ask earlier would make the cache before the app has. */
  currentUser = (): string | undefined => '';
  /** The one that was used longest ago comes first. */
  private byTemplate = new Map<string, Endpoint>();
  private activity = new UserActivity();
  private order = 0;
  private digest = 0;
  private isDigestWatched = false;
  private lastEnded: Sample | undefined;
  /** By the config of a call, what takes its response from the backend. */
  private backendListeners = new WeakMap<object, Respond>();

  constructor(private internals: Internals) {
    const { runtime, tap } = internals;
    const { route } = tap;
    runtime.get('$rootScope').$on('$destroy', this.activity.listen());
    tap.route = (request, respond, timeout): void => {
      const end = this.record(request);
      const endAndRespond: Respond = (response) => {
        end(response);
        respond(response);
      };
      route(request, endAndRespond, timeout);
    };
    tap.listen((request) => this.changingHeaders.noteSent(request));
    tap.listen(({ config, isBatch }) => (isBatch ? undefined : this.backendListeners.get(config!)));
  }

  get endpoints(): Endpoint[] {
    return Array.from(this.byTemplate.values());
  }

  clear(): void {
    this.byTemplate.clear();
    this.changingHeaders.clear();
    this.changed();
  }

  /** Returns a function that takes the outcome. */
  private record(request: TappedRequest): Respond {
    const isGet = request.method === 'GET';
    if (!isGet && isSafe(request.method)) return noop;
    const isTooLong = request.url.length > LONGEST_URL;
    if (isGet && isTooLong) return noop;
    const { sample, segments } = this.sampleOf(request);
    if (isGet && sample.isLeftAlone && !sample.looksLikeWrite) return noop;

    const endpoint = isTooLong ? undefined : this.add(sample, templateOf(segments));
    if (!isGet || sample.looksLikeWrite) this.writes.add({ sample, isStart: true });
    const { lastEnded } = this;
    if (isGet && lastEnded && sample.sent.time - lastEnded.ended!.time <= AT_ONCE_MS)
      lastEnded.startsRequests = true;
    this.changed();

    const end: Respond = ([status, body]) => {
      if (sample.ended) return;
      sample.ended = {
        ...this.now(),
        status,
        body: isSuccess(status) ? summarize(body) : undefined,
      };
      sample.looksLikeWrite ||= isGet && status === NO_CONTENT;
      if (!isGet || sample.looksLikeWrite || request.isRead === false)
        this.writes.add({ sample, isStart: false });
      if (endpoint) endpoint.version = this.order;
      this.lastEnded = sample;
      this.changed();
    };
    // `inOrder` may deliver a response later, which would hide the race that it mends.
    if (request.config)
      this.backendListeners.set(request.config, (response) => {
        if (isSuccess(response[0])) end(response);
      });
    return end;
  }

  private sampleOf(request: TappedRequest): { sample: Sample; segments: Segment[] } {
    const url = normalizeUrl(request.url.slice(0, LONGEST_URL));
    const path = pathnameOf(url.address);
    const segments = segmentsOf(path);
    const sample: Sample = {
      request: hashedCopyOf(request),
      url,
      path,
      params: paramsOf(url.url),
      user: this.currentUser(),
      digest: this.currentDigest(),
      action: this.activity.lastAction(),
      isLeftAlone: this.internals.share.leavesAlone(request),
      looksLikeWrite: request.method === 'GET' && endsInWritingVerb(segments),
      sent: this.now(),
    };
    return { sample, segments };
  }

  private now(): Moment {
    return { time: Date.now(), order: ++this.order, writes: this.writes.count };
  }

  private currentDigest(): number {
    if (!this.isDigestWatched) {
      this.isDigestWatched = true;
      this.digest++;
      afterDigest(this.internals.runtime.get('$rootScope'), () => (this.isDigestWatched = false));
    }
    return this.digest;
  }

  private add(sample: Sample, template: string): Endpoint {
    const { byTemplate } = this;
    const key = `${sample.request.method} ${template}`;
    const endpoint = byTemplate.get(key) ?? { samples: [], version: 0 };
    byTemplate.delete(key);
    if (byTemplate.size >= MOST_ENDPOINTS) this.forgetOne();
    byTemplate.set(key, endpoint);
    endpoint.samples.push(sample);
    endpoint.version = this.order;
    this.trim();
    return endpoint;
  }

  /** Beyond a limit, the busiest path loses its oldest request. */
  private trim(): void {
    let total = 0;
    let busiest: Endpoint | undefined;
    this.byTemplate.forEach((endpoint) => {
      total += endpoint.samples.length;
      if (endpoint.samples.length > (busiest?.samples.length ?? 0)) busiest = endpoint;
    });
    if (total <= MOST_SAMPLES && busiest!.samples.length <= MOST_SAMPLES_OF_ENDPOINT) return;
    busiest!.samples.shift();
    busiest!.version = this.order;
  }

  /** A path with a single request goes first, since it can hardly have a finding. */
  private forgetOne(): void {
    const { byTemplate } = this;
    const keys = Array.from(byTemplate.keys());
    byTemplate.delete(keys.find((key) => byTemplate.get(key)!.samples.length === 1) ?? keys[0]);
  }
}
