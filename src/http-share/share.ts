import type { IHttpProviderDefaults } from 'angular';
import type { ShareSetting } from '../http-once/share-types';
import { type Respond, sendAndReport } from '../http-tap/backend';
import type { HttpTap, TappedRequest } from '../http-tap/tap';
import { deepCopy } from '../util/deep-copy';
import { isSafe } from '../util/http';
import { type NormalizedUrl, normalizeUrl } from '../util/url';
import { noop } from '../util/values';
import { batchIdOf } from './batch-id';
import { ExclusiveWrites } from './exclusive';
import { type Caches, createReadServices, type ReadServices } from './read-services';
import { warningsFor } from './rule-warnings';
import { findRule, readRules, type Rule } from './rules';
import { isLeftAlone, type SharedKey, sharedKeyOf, significantUrl } from './shared-key';
import { type Saving, SharedRequests } from './shared-requests';
import { isDroppedBy, relatedTo } from './shared-responses';

interface Services extends ReadServices {
  readonly requests: SharedRequests;
  readonly exclusiveWrites: ExclusiveWrites;
}

/** Holds the rules of `share`, and decides what becomes of each of the app's own requests. */
export class Share {
  /** The last argument of `set`. */
  setting: ShareSetting = false;
  /** Hears of each request that did not have to be sent. */
  onSaved: (request: TappedRequest, saving: Saving) => void = noop;
  /** The address of each write in flight. */
  readonly writes = new Set<{ address: string }>();
  // The devtools replay recorded requests with the next four, and with `isDroppedBy`.
  readonly readRules = readRules;
  readonly findRule = findRule;
  readonly keyOf = sharedKeyOf;
  readonly batchIdOf = batchIdOf;
  private rules: Rule[] = [];
  /** They wait for the first request, as a config block has no `$log`. */
  private warnings: string[] = [];
  private services: Services | undefined;

  constructor(
    private tap: HttpTap,
    private httpDefaults: IHttpProviderDefaults | undefined,
    private getCaches: () => Caches,
  ) {
    tap.route = (request, respond, timeout) => this.route(request, respond, timeout);
    tap.onLibraryRead = (request) => (this.isOn ? this.openRead(request) : noop);
  }

  get isOn(): boolean {
    return this.rules.length > 0;
  }

  /** A bad setting throws, and changes nothing. The devtools' trial hides the app's rules on purpose. */
  set(setting: ShareSetting, { isTrial = false } = {}): void {
    const { interceptors } = this.tap;
    this.rules = readRules(setting, this.rules);
    this.warnings = isTrial ? [] : warningsFor(this.rules);
    this.setting = deepCopy(setting);
    if (this.isOn) interceptors.tracesReads = true;
    interceptors.followsCalls = this.rules.some(
      ({ latest, order, ttl }) => latest || order || ttl > 0,
    );
    // A key holds its rule's place in the list, which now means another rule.
    this.services?.batches.flush();
    this.services?.responses.drop(() => true);
    if (this.tap.isInstalled) this.warn();
  }

  /** Whether no rule could apply to this request. */
  leavesAlone(request: TappedRequest): boolean {
    return isLeftAlone(request, !!this.httpDefaults?.cache);
  }

  /** Whether a write to this address drops that cached response. */
  isDroppedBy(key: SharedKey, writtenAddress: string): boolean {
    return isDroppedBy(key, relatedTo([writtenAddress]));
  }

  private warn(): void {
    while (this.warnings.length > 0) this.tap.runtime.warnOnce(this.warnings.shift()!);
  }

  /** A fault in a rule's function must not cost the app its request. */
  private ruleFor({ method }: TappedRequest, url: NormalizedUrl): Rule | undefined {
    try {
      return findRule(this.rules, method, url);
    } catch (error) {
      return void this.tap.runtime.reportSoon(error);
    }
  }

  private getServices(): Services {
    if (this.services) return this.services;
    const reads = createReadServices(this.tap, this.getCaches(), (request) =>
      this.onSaved(request, 'batched'),
    );
    const exclusiveWrites = new ExclusiveWrites(reads);
    reads.cache.listen({ cleared: () => exclusiveWrites.forget() });
    return (this.services = { ...reads, requests: new SharedRequests(reads), exclusiveWrites });
  }

  private route(request: TappedRequest, respond: Respond, timeout: unknown): void {
    const { tap } = this;
    const isWriteMethod = !isSafe(request.method);
    // A write that begins without rules may end under some.
    if (!this.isOn && !isWriteMethod) return tap.send(request, respond, timeout);
    const url = normalizeUrl(request.url);
    if (!this.isOn) return this.sendWrite(request, url, respond, timeout);

    const { cache, exclusiveWrites, requests, responses } = this.getServices();
    this.warn();
    responses.releaseExpired();
    const rule = this.ruleFor(request, url);
    const isRead = rule ? rule.read : !isWriteMethod;
    request.isRead = rule?.read;
    if (rule && request.method === 'GET' && request.config?.cache === false) {
      const { address } = significantUrl(url, rule);
      responses.drop((key) => key.address === address);
    }
    const applies = rule && !rule.skip && (isRead || rule.exclusive) && !this.leavesAlone(request);
    const user = applies ? cache.user.tryId() : undefined;

    let saving: Saving | undefined;
    if (user !== undefined && isRead) {
      saving = requests.serve({ request, url, rule: rule!, user, timeout }, respond);
    } else if (user !== undefined) {
      const key = sharedKeyOf(request, rule!, user, url);
      const send = (onResponse: Respond, stop: unknown): void =>
        this.sendWrite(request, url, onResponse, stop, true);
      if (exclusiveWrites.serve(key, timeout, respond, send)) saving = 'joined';
    } else if (isRead) {
      const onEnd = this.openRead(request, rule);
      sendAndReport((onResponse) => tap.send(request, onResponse, timeout), onEnd, respond);
    } else {
      this.sendWrite(request, url, respond, timeout);
    }
    if (saving) this.onSaved(request, saving);
  }

  /** Makes later hits wait for a GET that no rule serves. Returns a function to call when it ends. */
  private openRead(request: TappedRequest, rule?: Rule): () => void {
    const { digestEnd, openReads, responses } = this.getServices();
    responses.releaseExpired();
    if (request.method !== 'GET' || digestEnd.isMocked) return noop;
    if (request.origin) rule = this.ruleFor(request, normalizeUrl(request.url));
    if (rule?.skip) return noop;
    const place = openReads.open();
    return () => openReads.close(place);
  }

  /** The server may apply a write at any moment between its start and its end, whatever comes back. */
  private sendWrite(
    request: TappedRequest,
    { address }: NormalizedUrl,
    respond: Respond,
    timeout: unknown,
    isExclusive = false,
  ): void {
    const announce = (): void => {
      if (this.isOn) this.getServices().pendingWrites.announceWrite([address]);
    };
    // The reads that the app made before the write reach the server before it.
    this.services?.batches.flush();
    if (!isExclusive) this.services?.exclusiveWrites.forget();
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
