import type { SentRequest } from '../../http-tap/backend';
import type { NormalizedUrl } from '../../util/url';
import type { Dictionary } from '../../util/values';
import { decode } from '../urls';
import type { Body } from './body';
import { hashOf, textOf } from './hash';
import type { LastAction } from './user-activity';

export interface Param {
  readonly name: string;
  readonly value: string;
}

/** When a request was made, or ended. */
export interface Moment {
  readonly time: number;
  /** Orders the moments of one millisecond. */
  readonly order: number;
  /** How many events the `WriteLog` had by then. */
  readonly writes: number;
}

export interface Ending extends Moment {
  readonly status: number;
  /** Only a 2xx body that could be read. */
  readonly body: Body | undefined;
}

/** What Findings keeps of one call of `$http`, whether `share` sent it or saved it. */
export interface Sample {
  /** With hashes in place of the body and the header values. */
  readonly request: SentRequest;
  readonly url: NormalizedUrl;
  /** With its ids, and without the origin. */
  readonly path: string;
  readonly params: Param[];
  /** What the app's `varyBy` functions returned. */
  readonly user: string | undefined;
  /** The same number for the requests of one digest. */
  readonly digest: number;
  readonly action: LastAction;
  /** No rule can share it, as with an upload. */
  readonly isLeftAlone: boolean;
  readonly sent: Moment;
  ended?: Ending;
  /** It is a GET, but its path or its status says that it changes something. */
  looksLikeWrite: boolean;
  /** The app made another GET as soon as it had this response. */
  startsRequests?: boolean;
}

export function paramsOf(url: string): Param[] {
  const query = /^[^#?]*\?([^#]+)/.exec(url)?.[1];
  return (query?.split('&') ?? []).map((param) => {
    const [name] = param.split('=', 1);
    return { name: decode(name.replace(/\+/g, ' ')), value: param.slice(name.length + 1) };
  });
}

/** A copy that `share` tells apart from others as it does the request, and that holds no secret but the URL. */
export function hashedCopyOf(request: SentRequest): SentRequest {
  const { body, headers = {}, method, responseType, url, withCredentials } = request;
  const hashes: Dictionary = {};
  for (const name in headers)
    if (headers[name] !== undefined) hashes[name] = hashOf(String(headers[name]));
  const bodyHash = body == null ? undefined : hashOf(textOf(body) ?? '');
  return { method, url, body: bodyHash, headers: hashes, responseType, withCredentials };
}

/** The query without some of its parameters, in a form that is only for comparing. */
export function queryWithout({ params }: Sample, isLeftOut: (param: Param) => boolean): string {
  let query = '';
  for (const param of params) if (!isLeftOut(param)) query += `&${param.name}=${param.value}`;
  return query;
}

export function endedBefore({ ended }: Sample, moment: Moment): boolean {
  return !!ended && ended.order < moment.order;
}

export function haveDifferentBodies({ ended: one }: Sample, { ended: other }: Sample): boolean {
  return !!one?.body && !!other?.body && one.body.hash !== other.body.hash;
}

/** The samples of several lists, in the order in which the app made them. */
export function inCallOrder(lists: Sample[][]): Sample[] {
  if (lists.length === 1) return lists[0];
  return lists.flat().sort((one, other) => one.sent.order - other.sent.order);
}
