import type { BackendResponse, Respond } from '../http-tap/backend';
import type { TappedRequest } from '../http-tap/tap';
import { check, STRING } from '../util/args';
import { isSuccess } from '../util/http';
import { keysOf } from '../util/sets';
import { addressOf, hasOrigin, originOf, resolve } from '../util/url';
import { isArray, isString, noop, propertyOf } from '../util/values';
import type { Runtime } from '../work/runtime';
import { type BatchId, batchIdOf } from './batch-id';
import type { DigestEnd } from './digest-end';
import { parsedBodyOf } from './responses';
import type { Abort, Attempt, Transport } from './transport';

/** One GET of a single record, while a batch stands in for it. */
interface Member extends BatchId {
  readonly attempt: Attempt;
  isWanted: boolean;
  abort: Abort;
}

type Pick = (data: unknown, id: string) => unknown;

/** The default `pick`. It indexes the list once, as a batch may have any size. */
function pickById(list: unknown): Pick {
  const records = new Map<string, unknown>();
  for (const record of isArray(list) ? list : []) {
    const id = propertyOf(record, 'id');
    if (id != null && !records.has(String(id))) records.set(String(id), record);
  }
  return (_data, id) => records.get(id);
}

function groupBy(members: Member[], field: 'group' | 'id'): Member[][] {
  const groups = new Map<string, Member[]>();
  for (const member of members) {
    if (!groups.has(member[field])) groups.set(member[field], []);
    groups.get(member[field])!.push(member);
  }
  return keysOf(groups).map((key) => groups.get(key)!);
}

function flatten<T>(lists: T[][]): T[] {
  const items: T[] = [];
  lists.forEach((list) => list.forEach((item) => items.push(item)));
  return items;
}

function responseWith(body: unknown, { responseType }: TappedRequest): BackendResponse {
  const text = JSON.stringify(body);
  const headers = 'Content-Type: application/json';
  return [200, responseType === 'json' ? JSON.parse(text) : text, headers, 'OK', 'complete'];
}

/** Combines the GETs of one digest under the rules with `batch`. When in doubt, it sends the single request. */
export class Batches {
  private waiting: Member[] = [];

  constructor(
    private runtime: Runtime,
    private digestEnd: DigestEnd,
    private transport: Transport,
    private onServed: (request: TappedRequest) => void,
  ) {}

  /** Returns nothing if no batch can take the attempt. */
  add(attempt: Attempt): Abort | undefined {
    const batchId = batchIdOf(attempt.request, attempt.rule, attempt.user);
    if (!batchId) return undefined;
    const member: Member = { ...batchId, attempt, isWanted: true, abort: noop };
    if (this.waiting.push(member) === 1) this.digestEnd.after(() => this.flush());
    return () => {
      member.isWanted = false;
      member.abort();
    };
  }

  /** Sends the batches that wait. */
  flush(): void {
    const wanted = this.waiting.splice(0).filter(({ isWanted }) => isWanted);
    for (const group of groupBy(wanted, 'group')) {
      const byId = groupBy(group, 'id');
      const { maxSize } = group[0].attempt.rule.batch!;
      for (let start = 0; start < byId.length; start += maxSize)
        this.send(byId.slice(start, start + maxSize));
    }
  }

  private send(byId: Member[][]): void {
    const members = flatten(byId);
    const url = byId.length > 1 && this.orReport(() => this.urlOf(byId));
    if (!url) return members.forEach((member) => this.sendSingle(member));
    // It holds only ignored parameters, such as a cache buster.
    const query = /\?([^#]+)/.exec(members[0].attempt.request.url)?.[1];
    const split: Respond = (response) => this.split(response, members);
    this.sendCombined(members, url, (response) => {
      if (!query || !isSuccess(response[0]) || !this.transport.mayBeCached(url))
        return split(response);
      // The browser may have served an old list, which the app's cache buster was there to prevent.
      this.sendCombined(members, `${url}${url.indexOf('?') < 0 ? '?' : '&'}${query}`, split);
    });
  }

  private sendCombined(members: Member[], url: string, respond: Respond): void {
    const attempts = members.map(({ attempt }) => attempt);
    const [first] = attempts;
    let abort = noop;
    for (const member of members)
      member.abort = (): unknown => members.some(({ isWanted }) => isWanted) || abort();
    abort = this.transport.sendLate({
      ...first,
      request: { ...first.request, url, isBatch: true, origin: { callers: members.length } },
      urls: flatten(attempts.map(({ urls }) => urls)),
      isAbortable: attempts.every(({ isAbortable }) => isAbortable),
      onSent: () => attempts.forEach((attempt) => attempt.onSent()),
      respond,
    });
  }

  private urlOf(byId: Member[][]): string | undefined {
    const [[{ attempt, params }]] = byId;
    const ids = byId.map(([{ id }]) => encodeURIComponent(id));
    const url = attempt.rule.batch!.url(ids, params);
    check('share', 'what batch.url returns', url, STRING);
    const [origin, listOrigin] = [attempt.request.url, url].map((each) =>
      originOf(addressOf(each)),
    );
    if (listOrigin === origin) return url;
    if (!listOrigin && !hasOrigin(url)) return origin + resolve(url);
    this.runtime.warnOnce(
      '[$qUtils:slip] share: batch.url is not used, as it is on another origin, which would get the headers of the requests. Return a path',
    );
    return undefined;
  }

  /** Gives each member its own part of the response of the list. */
  private split(response: BackendResponse, members: Member[]): void {
    const data = response[0] === 200 ? parsedBodyOf(response) : undefined;
    const pickAll = (): (BackendResponse | undefined)[] => {
      const pick = members[0].attempt.rule.batch!.pick ?? pickById(data);
      return members.map(({ attempt, id }) => {
        const body = pick(data, id);
        return body == null ? undefined : responseWith(body, attempt.request);
      });
    };
    const responses = (data != null && !isString(data) && this.orReport(pickAll)) || [];
    members.forEach((member, index) => responses[index] || this.sendSingle(member));
    const served = members.filter(({ isWanted }, index) => isWanted && responses[index]);
    if (served.length === 0) return;
    served.forEach(({ attempt }) => this.onServed(attempt.request));
    this.runtime.inDigest(() =>
      responses.forEach((own, index) => own && members[index].attempt.respond(own)),
    );
  }

  private sendSingle(member: Member): void {
    if (member.isWanted) member.abort = this.transport.sendLate(member.attempt);
  }

  /** A fault in one of the app's functions must not cost the app its requests. */
  private orReport<T>(fn: () => T): T | undefined {
    try {
      return fn();
    } catch (error) {
      return void this.runtime.reportSoon(error);
    }
  }
}
