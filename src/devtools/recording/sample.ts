import type { ShareRule } from '../../http-once/types';
import type { BackendResponse } from '../../http-tap/backend';
import type { TappedRequest } from '../../http-tap/tap';
import { isSuccess } from '../../util/http';
import { pathOf } from '../../util/url';
import { hashOf, textOf } from './hash';
import { decode } from '../urls';
import type { Trigger } from './user-activity';

/** A short body with an empty list in it says that nothing was found. */
const LONGEST_EMPTY_BODY = 200;

export interface Param {
  readonly name: string;
  readonly value: string;
}

/** When a request was sent, or ended. */
export interface Moment {
  readonly time: number;
  /** Orders the moments of one millisecond. */
  readonly order: number;
  /** How often a write had begun or ended by then. */
  readonly writes: number;
}

export interface Ending extends Moment {
  readonly status: number;
  /** The hash of a 2xx body that could be read. */
  readonly body: string | undefined;
  /** Many different requests would get this body. */
  readonly isEmpty: boolean;
}

/** What Findings keeps of one request. Headers and bodies are only hashes. */
export interface Sample {
  /** With its ids. */
  readonly path: string;
  readonly params: Param[];
  /** The hash of all else that tells requests apart. */
  readonly content: string;
  /** The rule of `share` that applied to it. */
  readonly rule: ShareRule | undefined;
  /** `share` served it, so it has no ending. */
  readonly isSaved: boolean;
  readonly trigger: Trigger;
  readonly sent: Moment;
  ended?: Ending;
}

function paramsOf(url: string): Param[] {
  const query = /^[^#?]*\?([^#]+)/.exec(url)?.[1];
  return (query?.split('&') ?? []).map((param) => {
    const [name] = param.split('=', 1);
    return { name: decode(name.replace(/\+/g, ' ')), value: param.slice(name.length + 1) };
  });
}

function contentOf({ body, headers = {}, responseType, withCredentials }: TappedRequest): string {
  const lines = Object.keys(headers)
    // The library adds this one to a refetch.
    .filter((name) => name !== 'Cache-Control')
    .map((name) => `${name.toLowerCase()}:${headers[name]}`);
  return hashOf(
    [lines.sort().join('\n'), responseType, !!withCredentials, textOf(body)].join('\n'),
  );
}

export function sampleOf(
  request: TappedRequest,
  known: Pick<Sample, 'isSaved' | 'rule' | 'sent' | 'trigger'>,
): Sample {
  return {
    path: pathOf(request.url),
    params: paramsOf(request.url),
    content: contentOf(request),
    ...known,
  };
}

export function endingOf([status, body]: BackendResponse, moment: Moment): Ending {
  const text = isSuccess(status) ? textOf(body) : undefined;
  return {
    ...moment,
    status,
    body: text === undefined ? undefined : hashOf(text),
    isEmpty:
      text !== undefined &&
      text.length <= LONGEST_EMPTY_BODY &&
      /\[\s*\]|^\s*(\{\s*\}|null|false|0)?\s*$/.test(text),
  };
}

/** The query without some of its parameters, in a form that is only for comparing. */
export function queryWithout({ params }: Sample, isLeftOut: (param: Param) => boolean): string {
  return params
    .filter((param) => !isLeftOut(param))
    .map(({ name, value }) => `${name}=${value}`)
    .join('&');
}

export function endedBefore({ ended }: Sample, moment: Moment): boolean {
  return !!ended && ended.order < moment.order;
}

/** Whether no write began or ended from the first one's start to the last one's end. */
export function noWriteDuring(one: Sample, other: Sample): boolean {
  const { writes } = one.sent;
  return [one.ended, other.sent, other.ended].every((at) => !at || at.writes === writes);
}
