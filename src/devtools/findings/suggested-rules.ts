import type { ShareRule } from '../../http-once/types';
import { isBelow } from '../../util/url';
import type { Endpoint } from './endpoint';
import { compare } from '../format';
import { isLiteral, patternOf } from './path-template';
import { createRuleFinder } from './share-rules';

/** The shortest of these that would have saved a request is suggested, in ms. */
const TTLS = [10000, 30000, 60000];

export interface SuggestedRule extends Pick<
  ShareRule,
  'ignoreParams' | 'inOrder' | 'skip' | 'ttl'
> {
  url: string | RegExp;
}

type Fields = Omit<SuggestedRule, 'url'>;

/** Whether the app's own rule keeps `share` away from these requests. */
export function isExempt(own: ShareRule | undefined): boolean {
  return !!own?.skip || own?.read === false;
}

/** The cache busters that have cost this endpoint a request, and that the app's own rule lacks. */
export function newBustersOf({ busters, ignored }: Endpoint, own?: ShareRule): string[] {
  return ignored.filter((name) => busters.pairsOf(name) > 0 && !own?.ignoreParams?.includes(name));
}

/** What an endpoint that is no poll needs, beyond the app's own rule for it. */
function fieldsFor(endpoint: Endpoint, own?: ShareRule): Fields | undefined {
  const { ignored, tally } = endpoint;
  if (tally.differsEachTime || isExempt(own)) return undefined;
  const fields: Fields = {};
  const isSteady = !tally.mayBePoll && !tally.changesByItself;
  if (tally.repeat > 0 && isSteady)
    fields.ttl = TTLS.find((ttl) => ttl > tally.soonestRepeat) ?? TTLS[TTLS.length - 1];
  // A cached response would overtake a request in flight for another id or page.
  if (tally.race > 0 || (fields.ttl && endpoint.hasVariants)) fields.inOrder = true;
  const needsRule =
    (tally.duplicate > 0 && !own) || (isSteady && newBustersOf(endpoint, own).length > 0);
  if (!needsRule && !fields.ttl && !fields.inOrder) return undefined;
  return ignored.length > 0 ? { ...fields, ignoreParams: ignored } : fields;
}

function longerFirst({ template: one }: Endpoint, { template: other }: Endpoint): number {
  return other.text.length - one.text.length || compare(one.text, other.text);
}

/** The rules to put before the app's own, in their order, each under the endpoint that it is for. */
export function suggestRules(
  endpoints: Endpoint[],
  ownRules: ShareRule[],
): Map<Endpoint, SuggestedRule> {
  const reads = endpoints.filter(({ method }) => method === 'GET').sort(longerFirst);
  const fields = new Map<Endpoint, Fields | undefined>();
  const ownRuleFor = createRuleFinder(ownRules);
  for (const read of reads)
    fields.set(read, read.tally.isPoll ? undefined : fieldsFor(read, ownRuleFor(read.exampleUrl)));
  const unjudged = reads.filter((read) => !fields.get(read) && !read.tally.isPoll);

  // A string also matches the paths below it, for which nothing may speak.
  function urlFor({ template }: Endpoint): SuggestedRule['url'] {
    const coversOthers = unjudged.some((read) => isBelow(read.template.text, template.text));
    return isLiteral(template) && !coversOthers ? template.text : patternOf(template);
  }

  const rules = new Map<Endpoint, SuggestedRule>();
  fields.forEach((each, read) => each && rules.set(read, { url: urlFor(read), ...each }));
  const suggestedRuleFor = createRuleFinder(Array.from(rules.values()));
  for (const read of reads.filter((each) => !rules.has(each))) {
    const { exampleUrl, tally } = read;
    // What is no poll is covered only by a pattern for ids that it happens to fit.
    const covering = suggestedRuleFor(exampleUrl) ?? (tally.isPoll && ownRuleFor(exampleUrl));
    if (covering && !isExempt(covering)) rules.set(read, { url: urlFor(read), skip: true });
  }
  return new Map(reads.filter((read) => rules.has(read)).map((read) => [read, rules.get(read)!]));
}
