import type { ShareRule, ShareSetting } from '../../http-once/types';
import type { TapListener, TappedRequest } from '../../http-tap/tap';
import type { Internals } from '../../internals';
import { isSafe } from '../../util/http';
import { isString, noop } from '../../util/values';
import { CacheBusters } from '../findings/cache-busters';
import { Endpoint } from '../findings/endpoint';
import { templateOf } from '../findings/path-template';
import { endingOf, type Moment, sampleOf } from './sample';
import { createRuleFinder, type RuleFinder, rulesIn } from '../findings/share-rules';
import { UserActivity } from './user-activity';

const MOST_ENDPOINTS = 200;
const LONGEST_URL = 2000;

/** Watches the app's own `$http` requests, and sorts them by endpoint. */
export class Traffic {
  changed = noop;
  /** The one that was used longest ago comes first. */
  private byRoute = new Map<string, Endpoint>();
  private user = new UserActivity();
  private rules: { setting: ShareSetting; ruleFor: RuleFinder } | undefined;
  private order = 0;
  private writes = 0;
  private hasBusterNews = false;

  constructor(private internals: Internals) {
    const { runtime, tap } = internals;
    runtime.get('$rootScope').$on('$destroy', this.user.listen());
    tap.listen((request) => (request.trace?.hooks ? undefined : this.noteSent(request)));
    tap.listen(() => {
      const trigger = this.user.trigger();
      return () => this.user.noteResponse(trigger);
    });
  }

  get endpoints(): Endpoint[] {
    return Array.from(this.byRoute.values());
  }

  clear(): void {
    this.byRoute.clear();
    this.changed();
  }

  /** A poll must be noticed even while a `ttl` keeps it from the server. */
  noteSaved(request: TappedRequest): void {
    if (request.method === 'GET') this.record(request, true);
  }

  private noteSent(request: TappedRequest): ReturnType<TapListener> {
    const { share } = this.internals;
    const { body, method } = request;
    if (method === 'GET') return share.leavesAlone(request) ? undefined : this.record(request);
    if (isSafe(method) || request.isRead) return undefined;

    this.writes++;
    // Two uploads cannot be compared.
    const end = body == null || isString(body) ? this.record(request) : undefined;
    return (response) => {
      this.writes++;
      end?.(response);
    };
  }

  private record(request: TappedRequest, isSaved = false): ReturnType<TapListener> {
    const { method, url } = request;
    if (url.length > LONGEST_URL) return undefined;
    const endpoint = this.endpointFor(request);
    const rule = method === 'GET' ? this.ruleInEffect(url) : undefined;
    const sample = sampleOf(request, {
      isSaved,
      trigger: this.user.trigger(),
      rule,
      sent: this.now(),
    });
    endpoint.begin(sample);
    this.afterEvent();
    return (response) => {
      // A mock can respond to a request that it has already aborted.
      if (sample.ended) return;
      endpoint.end(sample, endingOf(response, this.now()));
      this.afterEvent();
    };
  }

  private ruleInEffect(url: string): ShareRule | undefined {
    const { setting } = this.internals.share;
    if (this.rules?.setting !== setting)
      this.rules = { setting, ruleFor: createRuleFinder(rulesIn(setting)) };
    return this.rules.ruleFor(url);
  }

  private now(): Moment {
    return { time: Date.now(), order: ++this.order, writes: this.writes };
  }

  private endpointFor({ method, url }: TappedRequest): Endpoint {
    const { byRoute } = this;
    const template = templateOf(url);
    const route = `${method} ${template.text}`;
    const endpoint =
      byRoute.get(route) ?? new Endpoint(method, template, url, () => (this.hasBusterNews = true));
    template.idPatterns.forEach((pattern) => endpoint.template.idPatterns.add(pattern));
    byRoute.delete(route);
    if (byRoute.size >= MOST_ENDPOINTS) this.forgetOne();
    byRoute.set(route, endpoint);
    return endpoint;
  }

  private forgetOne(): void {
    const routes = Array.from(this.byRoute.keys());
    this.byRoute.delete(routes.find((route) => !this.byRoute.get(route)!.hasFindings) ?? routes[0]);
  }

  private afterEvent(): void {
    if (this.hasBusterNews) {
      const { endpoints } = this;
      const proven = CacheBusters.provenNames(endpoints.map(({ busters }) => busters));
      endpoints.forEach((endpoint) => endpoint.ignore(endpoint.busters.namesAmong(proven)));
      this.hasBusterNews = false;
    }
    this.changed();
  }
}
