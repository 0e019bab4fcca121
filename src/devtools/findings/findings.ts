import type { ShareRule } from '../../http-once/types';
import type { Edit } from '../recording/edits';
import type { Endpoint } from './endpoint';
import { compare, counted } from '../format';
import { shownPath } from './path-template';
import { fieldCode } from './rule-code';
import { createRuleFinder } from './share-rules';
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
  /** Tells apart findings of one kind and path. */
  readonly subject?: string;
  readonly count: string;
  readonly harm: string;
  /** Without code, the advice says why there is none. */
  readonly fix: { advice: string; code?: string };
}

/** An endpoint of GETs, with the rule that is suggested for it and the app's own. */
interface Read {
  readonly endpoint: Endpoint;
  readonly rule: SuggestedRule | undefined;
  readonly own: ShareRule | undefined;
}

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

function fixOf(
  { endpoint, rule }: Read,
  field: keyof SuggestedRule,
  advice = 'Fix: a rule with',
): Finding['fix'] {
  return rule?.[field]
    ? { advice, code: fieldCode(field, rule[field]) }
    : { advice: reasonForNoFix(endpoint) };
}

function placeOf({ method, template }: Endpoint): Pick<Finding, 'method' | 'path'> {
  return { method, path: shownPath(template) };
}

function findingsOfRead(read: Read): Finding[] {
  const { requests, tally } = read.endpoint;
  const findings: Finding[] = [];
  const add = (kind: Finding['kind'], count: string, harm: string, fix: Finding['fix']): number =>
    findings.push({ kind, count, harm, fix, ...placeOf(read.endpoint) });

  if (tally.isPoll) {
    const harm = 'The app polls this, so a cached response would hide what is new.';
    add('Poll', counted(requests, 'request'), harm, fixOf(read, 'skip'));
    return findings;
  }
  if (tally.race > 0) {
    const harm = 'An older response arrived after a newer one, so the page may show the wrong one.';
    add('Race', times(tally.race), harm, fixOf(read, 'inOrder'));
  }
  if (tally.duplicate > 0) {
    const harm =
      'It was sent while an identical request was in flight, so the server worked twice.';
    add(
      'Duplicate',
      times(tally.duplicate),
      harm,
      fixOf(read, 'url', 'Fix: any rule joins such requests, even with only'),
    );
  }
  if (tally.repeat > 0) {
    const harm =
      'It got the same response as within the last minute, so the wait brought nothing new.';
    add('Repeat', times(tally.repeat), harm, fixOf(read, 'ttl'));
  }
  return findings;
}

/** One for each parameter, since an interceptor adds it to every path. */
function findingsOfBusters(reads: Read[]): Finding[] {
  const byName = new Map<string, Read[]>();
  for (const read of reads)
    for (const name of newBustersOf(read.endpoint, read.own))
      byName.set(name, (byName.get(name) ?? []).concat(read));
  return Array.from(byName, ([name, all]): Finding => {
    const shown = all.find(({ rule }) => rule?.ignoreParams) ?? all[0];
    const others = all.length > 1 ? `, here and on ${counted(all.length - 1, 'other path')}` : '';
    return {
      kind: 'Cache buster',
      ...placeOf(shown.endpoint),
      subject: name,
      count: times(all.reduce((sum, { endpoint }) => sum + endpoint.busters.pairsOf(name), 0)),
      harm: `The parameter ${quoted([name])} makes identical requests look different, so none can be shared${others}.`,
      fix: fixOf(shown, 'ignoreParams'),
    };
  });
}

function findingOfDoubleWrite(endpoint: Endpoint): Finding {
  return {
    kind: 'Double write',
    ...placeOf(endpoint),
    count: times(endpoint.tally.duplicate),
    harm: 'It was sent again before its response came, so the server may have applied it twice.',
    fix: { advice: 'Fix: wrap the function that sends it in', code: '$qUtils.exclusive' },
  };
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
  return KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind) || compare(one.path, other.path);
}

export function listFindings(
  endpoints: Endpoint[],
  edits: Edit[],
  rules: Map<Endpoint, SuggestedRule>,
  ownRules: ShareRule[],
): Finding[] {
  const ownRuleFor = createRuleFinder(ownRules);
  const reads = endpoints
    .filter(({ method }) => method === 'GET')
    .sort((one, other) => compare(one.template.text, other.template.text))
    .map((endpoint) => ({
      endpoint,
      rule: rules.get(endpoint),
      own: ownRuleFor(endpoint.exampleUrl),
    }))
    .filter(({ own, rule }) => rule || !isExempt(own));
  const doubleWrites = endpoints.filter(
    ({ method, tally }) => method !== 'GET' && tally.duplicate > 0,
  );
  return reads
    .flatMap(findingsOfRead)
    .concat(
      findingsOfBusters(reads),
      doubleWrites.map(findingOfDoubleWrite),
      edits.map(findingOfEdit),
    )
    .sort(inOrder);
}
