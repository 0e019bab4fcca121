import { noWriteDuring, type Param, queryWithout, type Sample } from '../recording/sample';
import { isSecretName } from '../urls';

/** How many pairs of responses, in the whole app, must have shown that a parameter plays no part. */
const PAIRS_NEEDED = 2;
const MOST_NAMES = 50;
/** Requests that start this close together may have read one value from the clock. */
const SAME_VALUE_MS = 1000;
const CLOCK_TOLERANCE_MS = 60000;

/** A timestamp or a random text. It is no date, no JWT, and too short for most other tokens. */
const GENERATED_VALUE = /^(?!\d{4}-\d\d-\d\d|eyJ)[\w.-]{10,40}$/;
const USUAL_NAME = /^(_+|_?(t|ts|dc|cb|rnd|rand|random|timestamp))$|cache|bust/i;
const MEANINGFUL_WORD =
  /\b(page|offset|cursor|next|since|after|before|from|to|until|start|end|last|date|author|user|owner|account|tenant|session|ticket|code|csrf|xsrf|id|uuid|slug|name|q|query|search|term|filter|tag|sort)\b/i;

/** What one path has shown of one parameter. */
interface Evidence {
  pairs: number;
  /** Its name is a usual one, or its value is the time. */
  isTypical: boolean;
  isRuledOut: boolean;
}

/** A parameter of one request that may be a cache buster. */
interface Suspect {
  readonly evidence: Evidence;
  readonly value: string;
  /** The same for requests that differ in nothing else. */
  readonly rest: string;
}

function isMeaningful(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/_/g, ' ');
  return isSecretName(`${name}=`) || MEANINGFUL_WORD.test(words);
}

function isTypical({ name, value }: Param, now: number): boolean {
  const isNow = (ms: number): boolean => Math.abs(ms - now) < CLOCK_TOLERANCE_MS;
  return USUAL_NAME.test(name) || isNow(Number(value)) || isNow(Number(value) * 1000);
}

/**
 * Weighs the parameters of one path. To ignore one that matters would show the wrong data, so any
 * doubt rules it out.
 */
export class CacheBusters {
  private byName = new Map<string, Evidence>();
  private suspects = new WeakMap<Sample, Suspect[]>();

  /** `onNews` is called when `namesAmong` or `provenNames` may return something else. */
  constructor(private onNews: () => void) {}

  /** The names that these paths together have shown to be cache busters. */
  static provenNames(paths: CacheBusters[]): string[] {
    const totals = new Map<string, number>();
    for (const { byName } of paths)
      byName.forEach(({ isRuledOut, pairs }, name) => {
        if (!isRuledOut) totals.set(name, (totals.get(name) ?? 0) + pairs);
      });
    return Array.from(totals.keys()).filter((name) => totals.get(name)! >= PAIRS_NEEDED);
  }

  /** Those of the proven names that are cache busters on this path too. */
  namesAmong(proven: string[]): string[] {
    return proven.filter((name) => {
      const evidence = this.byName.get(name);
      return evidence && !evidence.isRuledOut && (evidence.pairs > 0 || evidence.isTypical);
    });
  }

  pairsOf(name: string): number {
    return this.byName.get(name)?.pairs ?? 0;
  }

  noteRequest(sample: Sample, earlier: Sample[]): void {
    const suspects: Suspect[] = [];
    for (const param of sample.params) {
      const { name, value } = param;
      const evidence = this.evidenceFor(param, sample.sent.time);
      if (!evidence || evidence.isRuledOut) continue;
      const isReused = earlier.some(
        (other) =>
          sample.sent.time - other.sent.time > SAME_VALUE_MS &&
          this.suspectIn(other, evidence)?.value === value,
      );
      if (isReused || !GENERATED_VALUE.test(value)) this.ruleOut(evidence);
      const query = queryWithout(sample, (each) => each.name === name);
      suspects.push({ evidence, value, rest: `${sample.content} ${sample.path}?${query}` });
    }
    if (suspects.length > 0) this.suspects.set(sample, suspects);
  }

  noteResponse(sample: Sample, all: Sample[]): void {
    const { body, isEmpty } = sample.ended!;
    if (body === undefined) return;
    for (const { evidence, rest, value } of this.suspects.get(sample) ?? []) {
      const partners = all.filter((other) => {
        const suspect = this.suspectIn(other, evidence);
        return suspect?.rest === rest && suspect.value !== value && other.ended?.body;
      });
      const differs = (other: Sample): boolean => other.ended!.body !== body;
      const isPair = !partners.every(differs);
      // Behind a typical one, the data may change by itself or be empty. Any other may be a filter.
      if (evidence.isTypical) {
        if (isPair) this.countPair(evidence);
      } else if (partners.some((other) => differs(other) && noWriteDuring(other, sample))) {
        this.ruleOut(evidence);
      } else if (isPair && !isEmpty && /\d/.test(value)) {
        this.countPair(evidence);
      }
    }
  }

  private evidenceFor(param: Param, now: number): Evidence | undefined {
    const { byName } = this;
    const { name } = param;
    if (!byName.has(name) && byName.size < MOST_NAMES) {
      const evidence = {
        pairs: 0,
        isTypical: isTypical(param, now),
        isRuledOut: isMeaningful(name),
      };
      byName.set(name, evidence);
      if (evidence.isTypical) this.onNews();
    }
    return byName.get(name);
  }

  private suspectIn(sample: Sample, evidence: Evidence): Suspect | undefined {
    return this.suspects.get(sample)?.find((suspect) => suspect.evidence === evidence);
  }

  private countPair(evidence: Evidence): void {
    if (++evidence.pairs <= PAIRS_NEEDED) this.onNews();
  }

  private ruleOut(evidence: Evidence): void {
    evidence.isRuledOut = true;
    if (evidence.pairs > 0 || evidence.isTypical) this.onNews();
  }
}
