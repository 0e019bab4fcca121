import { haveDifferentBodies, type Param, queryWithout, type Sample } from '../recording/sample';
import { isSecretName } from '../urls';
import { groupBy, groupsOf } from './lists';

/** How many pairs of responses, in the whole app, must have shown that a parameter plays no part. */
const PAIRS_NEEDED = 2;
/** Requests that start this close together may have read one value from the clock. */
const SAME_VALUE_MS = 1000;
const CLOCK_TOLERANCE_MS = 60000;

/** A timestamp or a random text. It is no date, no JWT, and too short for most other tokens. */
const GENERATED_VALUE = /^(?!\d{4}-\d\d-\d\d|eyJ)[\w.-]{10,40}$/;
const USUAL_NAME = /^(_+|_?(t|ts|dc|cb|rnd|rand|random|timestamp))$|cache|bust/i;
const MEANINGFUL_WORD =
  /\b(page|offset|cursor|next|since|after|before|from|to|until|start|end|last|date|author|user|owner|account|tenant|session|ticket|code|csrf|xsrf|id|uuid|slug|name|q|query|search|term|filter|tag|sort)\b/i;

/** A parameter of one route that may be a cache buster. */
export interface Suspect {
  readonly name: string;
  /** How often requests that differed only in it got the same body. */
  readonly pairs: number;
}

/** A parameter as one request had it. */
interface Use {
  readonly param: Param;
  readonly sample: Sample;
}

function isMeaningful(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/_/g, ' ');
  return isSecretName(`${name}=`) || MEANINGFUL_WORD.test(words);
}

function isTypical({ name, value }: Param, now: number): boolean {
  const isNow = (ms: number): boolean => Math.abs(ms - now) < CLOCK_TOLERANCE_MS;
  return USUAL_NAME.test(name) || isNow(Number(value)) || isNow(Number(value) * 1000);
}

function hasGeneratedValues(uses: Use[]): boolean {
  const firstTimes = new Map<string, number>();
  return uses.every(({ param: { value }, sample: { sent } }) => {
    if (!firstTimes.has(value)) firstTimes.set(value, sent.time);
    return GENERATED_VALUE.test(value) && sent.time - firstTimes.get(value)! <= SAME_VALUE_MS;
  });
}

/** To ignore a parameter that matters would show the wrong data, so any doubt rules it out. */
function weigh(name: string, uses: Use[]): Suspect[] {
  if (isMeaningful(name) || !hasGeneratedValues(uses)) return [];
  // Behind a typical one, the data may change by itself or be empty. Any other may be a filter.
  const typical = isTypical(uses[0].param, uses[0].sample.sent.time);
  const restOf = ({ sample }: Use): string =>
    sample.path + queryWithout(sample, (param) => param.name === name);
  const answered = uses.filter(({ sample }) => sample.ended?.body);
  let pairs = 0;
  for (const alike of groupsOf(answered, restOf)) {
    const valueByBody = new Map<string, string>();
    let before = alike[0].sample;
    for (const { param, sample } of alike) {
      const { body, writes } = sample.ended!;
      const hasChanged = haveDifferentBodies(before, sample) && before.sent.writes === writes;
      if (hasChanged && !typical) return [];
      const isPair = (valueByBody.get(body!.hash) ?? param.value) !== param.value;
      if (isPair && (typical || (!body!.isEmpty && /\d/.test(param.value)))) pairs++;
      valueByBody.set(body!.hash, param.value);
      before = sample;
    }
  }
  return typical || pairs > 0 ? [{ name, pairs }] : [];
}

/** The suspects among the parameters of one route's GETs. */
export function suspectsIn(samples: Sample[]): Suspect[] {
  const uses: Use[] = [];
  for (const sample of samples) for (const param of sample.params) uses.push({ param, sample });
  const byName = groupBy(uses, ({ param }) => param.name);
  return Array.from(byName).flatMap(([name, each]) => weigh(name, each));
}

/** The names that the suspects of all routes together have shown to be cache busters. */
export function provenBusters(suspects: Suspect[]): string[] {
  return groupsOf(suspects, ({ name }) => name)
    .filter((all) => all.reduce((sum, { pairs }) => sum + pairs, 0) >= PAIRS_NEEDED)
    .map(([{ name }]) => name);
}
