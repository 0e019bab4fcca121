import type { IHttpProviderDefaults } from 'angular';
import type { Cache } from '../cache/cache';
import type { ShareSetting } from '../http-once/types';
import { type Respond, sendAndReport } from '../http-tap/backend';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { deepCopy } from '../util/deep-copy';
import { isSafe } from '../util/http';
import { type NormalizedUrl, normalizeUrl } from '../util/url';
import { noop } from '../util/values';
import { readRules, type Rule } from './rules';
import { isLeftAlone } from './shared-key';
import type { Saving, SharedRequests } from './shared-requests';

/** What a share needs once it has a request. None of it exists yet in a config block. */
export interface ShareServices {
  readonly cache: Cache;
  readonly requests: SharedRequests;
}

/** Holds the rules of `share`, and decides what becomes of each of the app's own requests. */
export class Share {
  /** The last argument of `set`. */
  setting: ShareSetting = false;
  /** Hears of each request that did not have to be sent. */
  onSaved: (request: TappedRequest, saving: Saving) => void = noop;
  /** The address of each write in flight. */
  readonly writes = new Set<{ address: string }>();
  private rules: Rule[] = [];
  private services: ShareServices | undefined;

  constructor(
    private tap: HttpTap,
    private httpDefaults: IHttpProviderDefaults | undefined,
    private createServices: () => ShareServices,
  ) {
    tap.route = (request, respond, timeout) => this.route(request, respond, timeout);
  }

  get isOn(): boolean {
    return this.rules.length > 0;
  }

  /** A bad setting throws, and changes nothing. */
  set(setting: ShareSetting): void {
    this.rules = readRules(setting);
    if (this.isOn) this.tap.interceptors.tracesReads = true;
    this.setting = deepCopy(setting);
    this.services?.requests.dropAll();
  }

  /** Whether no rule could apply to this request. */
  leavesAlone(request: TappedRequest): boolean {
    return isLeftAlone(request, !!this.httpDefaults?.cache);
  }

  /** The first that matches. A fault in a rule's function must not cost the app its request. */
  private ruleFor({ method }: TappedRequest, url: NormalizedUrl): Rule | undefined {
    try {
      for (const rule of this.rules) {
        if (rule.method === method && (!rule.matches || rule.matches(url))) return rule;
      }
    } catch (error) {
      this.tap.runtime.reportSoon(error);
    }
    return undefined;
  }

  private getServices(): ShareServices {
    return (this.services ??= this.createServices());
  }

  private route(request: TappedRequest, respond: Respond, timeout: unknown): void {
    const isWriteMethod = !isSafe(request.method);
    // A write that begins without rules may end under some.
    if (!this.isOn && !isWriteMethod) return this.tap.send(request, respond, timeout);
    const url = normalizeUrl(request.url);
    const rule = this.ruleFor(request, url);
    request.isRead = rule?.read;
    if (rule ? !rule.read : isWriteMethod)
      return this.sendWrite(request, url.address, respond, timeout);
    if (!rule || rule.skip || this.leavesAlone(request))
      return this.tap.send(request, respond, timeout);
    const saving = this.getServices().requests.serve({ request, url, rule, timeout }, respond);
    if (saving) this.onSaved(request, saving);
  }

  /** The server may apply a write at any moment between its start and its end, whatever comes back. */
  private sendWrite(
    request: TappedRequest,
    address: string,
    respond: Respond,
    timeout: unknown,
  ): void {
    const announce = (): void => {
      if (this.isOn) this.getServices().cache.announceWrite([address]);
    };
    const write = { address };
    this.writes.add(write);
    announce();
    const onEnd = (): void => {
      this.writes.delete(write);
      announce();
    };
    sendAndReport((onResponse) => this.tap.send(request, onResponse, timeout), onEnd, respond);
  }
}
