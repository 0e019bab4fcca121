import type { ShareRule } from '../http-once/types';
import type { Edit } from './edits';
import type { Endpoint } from './endpoint';
import { counted } from './format';
import { shownPath } from './path-template';
import { fieldCode } from './rule-code';
import { ruleForGet } from './share-rules';
import { isExempt, newBustersOf, type SuggestedRule } from './suggested-rules';

/** Those that show wrong data come first, then those that only waste. */
const KINDS = [
  'Race',
  'Double write',
  'Edited',
  'Duplicate',
  'Repeat',
  'Cache buster',
  'Poll',
] as const;

export interface Finding {
  readonly kind: (typeof KINDS)[number];
  readonly method: string;
  readonly path: string;
  readonly count: string;
  readonly harm: string;
  /** Without code, the advice says why there is none. */
  readonly fix: { advice: string; code?: string };
}

type Details = Omit<Finding, 'method' | 'path'>;

function times(count: number): string {
  return counted(count, 'time');
}

function quoted(names: string[]): string {
  return names.map((name) => `“${name}”`).join(', ');
}

function reasonForNoFix({ tally }: Endpoint): string {
  if (tally.isPoll) return 'A poll is best left as it is.';
  if (tally.differsEachTime)
    return 'No fix is suggested, as identical requests got different data.';
  if (tally.changesByItself) return 'No fix is suggested, as its data also changed with no write.';
  if (tally.mayBePoll) return 'No fix is suggested, as a timer may be sending it.';
  return 'The app’s own rule joins only requests of one digest. Give that rule a ttl.';
}

function detailsOfRead(endpoint: Endpoint, rule?: SuggestedRule, own?: ShareRule): Details[] {
  const { busters, requests, tally } = endpoint;
  const details: Details[] = [];
  const names = newBustersOf(endpoint, own);

  function add(
    kind: Finding['kind'],
    count: string,
    field: keyof SuggestedRule,
    harm: string,
  ): void {
    const fix = rule?.[field]
      ? { advice: 'Fix: a rule with', code: fieldCode(field, rule[field]) }
      : { advice: reasonForNoFix(endpoint) };
    details.push({ kind, count, harm, fix });
  }

  if (names.length > 0) {
    const pairs = Math.max(...names.map((name) => busters.pairsOf(name)));
    const harm = `The parameter ${quoted(names)} makes identical requests look different, so none can be shared.`;
    add('Cache buster', times(pairs), 'ignoreParams', harm);
  }
  if (tally.isPoll) {
    const harm = 'The app polls this, so a cached response would hide what is new.';
    add('Poll', counted(requests, 'request'), 'skip', harm);
    return details;
  }
  if (tally.race > 0) {
    const harm = 'An older response arrived after a newer one, so the page may show the wrong one.';
    add('Race', times(tally.race), 'inOrder', harm);
  }
  if (tally.duplicate > 0) {
    const harm =
      'It was sent while an identical request was in flight, so the server worked twice.';
    add('Duplicate', times(tally.duplicate), 'url', harm);
  }
  if (tally.repeat > 0) {
    const harm = 'The user waited for a response that the app had received within the last minute.';
    add('Repeat', times(tally.repeat), 'ttl', harm);
  }
  return details;
}

function detailsOfWrite({ tally }: Endpoint): Details[] {
  if (tally.duplicate === 0) return [];
  return [
    {
      kind: 'Double write',
      count: times(tally.duplicate),
      harm: 'It was sent again before its response came, so the server may have applied it twice.',
      fix: { advice: 'Fix: wrap the function that sends it in', code: '$qUtils.exclusive' },
    },
  ];
}

function findingOfEdit({ count, fields, method, path }: Edit): Finding {
  return {
    kind: 'Edited',
    method,
    path,
    count: counted(count, 'response'),
    harm: `The app changed ${quoted(fields)} in a cached response, so other callers get that change as if the server had sent it.`,
    fix: { advice: 'Fix: give the call that edits it', code: 'copy: true' },
  };
}

/** By kind and then by path, so that no row moves as its count grows. */
function inOrder(one: Finding, other: Finding): number {
  return KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind) || one.path.localeCompare(other.path);
}

export function listFindings(
  endpoints: Endpoint[],
  edits: Edit[],
  rules: Map<Endpoint, SuggestedRule>,
  ownRules: ShareRule[],
): Finding[] {
  function detailsOf(endpoint: Endpoint): Details[] {
    if (endpoint.method !== 'GET') return detailsOfWrite(endpoint);
    const own = ruleForGet(ownRules, endpoint.exampleUrl);
    const rule = rules.get(endpoint);
    return isExempt(own) && !rule ? [] : detailsOfRead(endpoint, rule, own);
  }

  return endpoints
    .flatMap((endpoint) => {
      const place = { method: endpoint.method, path: shownPath(endpoint.template) };
      return detailsOf(endpoint).map((details): Finding => ({ ...details, ...place }));
    })
    .concat(edits.map(findingOfEdit))
    .sort(inOrder);
}
