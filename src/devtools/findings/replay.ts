import type { ShareRule } from '../../http-once/share-types';
import type { Rule } from '../../http-share/rules';
import type { Share } from '../../http-share/share';
import type { SharedKey } from '../../http-share/shared-key';
import { isBetween } from '../../util/args';
import { endedBefore, haveDifferentBodies, type Sample } from '../recording/sample';
import type { WriteLog } from '../recording/write-log';
import { groupsOf } from './lists';

/** Under a `ttl`, `share` joins a request of an earlier digest for so many ms. */
const OLDEST_TO_JOIN = 1000;
const ACCEPTED = 202;

/** What a replay needs to know of the app. */
export interface ReplayContext {
  readonly share: Share;
  readonly writes: WriteLog;
  isWrite(sample: Sample): boolean;
}

/** What would have become of the recorded requests under one rule. */
export interface Outcome {
  /** How many would have reached the server. */
  sent: number;
  joined: number;
  /** How many would have been sent though an identical one was in flight. */
  overlapping: number;
  /** The most ids that would have gone into batches together. */
  largestBatch: number;
  /** A caller would have got something else than the server gave it. */
  isWrong: boolean;
}

/** Requests that `share` takes for the same, in call order. */
interface Twins {
  readonly key: SharedKey;
  readonly samples: Sample[];
}

function isCacheable({ ended }: Sample): boolean {
  return !!ended?.body && ended.status !== ACCEPTED && !ended.body.isPage;
}

/** A passing failure of the server is no news that a caller would miss, but a 404 or a 401 is. */
function wouldMislead(source: Sample, sample: Sample): boolean {
  const status = sample.ended?.status;
  return (
    haveDifferentBodies(source, sample) || (!!source.ended?.body && isBetween(status, 400, 499))
  );
}

/** It is no waste to replace a request that was aborted. */
function isInFlightAt(source: Sample, { sent }: Sample): boolean {
  return !endedBefore(source, sent) && !(source.ended && source.ended.status <= 0);
}

/** Runs the recorded requests of some routes through rules, with the keys of `share` itself. */
export class Replay {
  private twinsByIgnored = new Map<string, Twins[]>();

  constructor(
    private samples: Sample[],
    private context: ReplayContext,
  ) {}

  /** The rule is taken to match every sample. */
  run(given: ShareRule): Outcome {
    const [rule] = this.context.share.readRules(given);
    const outcome = { sent: 0, joined: 0, overlapping: 0, largestBatch: 0, isWrong: false };
    const sent: Sample[] = [];
    for (const twins of this.twinsUnder(rule)) {
      if (twins.samples.length === 1) sent.push(twins.samples[0]);
      else if (rule.exclusive) sent.push(...this.runWrites(twins, outcome));
      else sent.push(...this.runReads(twins, rule, outcome));
    }
    outcome.sent = sent.length;
    if (rule.batch) this.combine(sent, rule, outcome);
    return outcome;
  }

  private twinsUnder(rule: Rule): Twins[] {
    const { keyOf } = this.context.share;
    const ignored = JSON.stringify([rule.ignoreParams, rule.ignoreHeaders]);
    let all = this.twinsByIgnored.get(ignored);
    if (!all) {
      const keyed = this.samples.map((sample) => ({
        sample,
        key: keyOf(sample.request, rule, sample.user, sample.url),
      }));
      all = groupsOf(keyed, (each) =>
        each.sample.isLeftAlone || each.sample.user === undefined ? each : each.key.hash,
      ).map((group) => ({ key: group[0].key, samples: group.map(({ sample }) => sample) }));
      this.twinsByIgnored.set(ignored, all);
    }
    return all;
  }

  /** Returns the requests that would have been sent. */
  private runReads(twins: Twins, { keepOnWrite, ttl }: Rule, outcome: Outcome): Sample[] {
    const { isWrite, share, writes } = this.context;
    const key = { ...twins.key, keepOnWrite };
    const survives = (source: Sample, { sent }: Sample): boolean =>
      !writes.hasBetween(
        source.sent,
        sent,
        ({ sample }) => isWrite(sample) && share.isDroppedBy(key, sample.url.address),
      );
    const sent: Sample[] = [];

    function cachedFor(sample: Sample): Sample | undefined {
      let index = ttl > 0 ? sent.length - 1 : -1;
      while (index >= 0 && !endedBefore(sent[index], sample.sent)) index--;
      const newest: Sample | undefined = sent[index];
      const isFresh = newest && isCacheable(newest) && sample.sent.time - newest.ended!.time < ttl;
      return isFresh && survives(newest, sample) ? newest : undefined;
    }

    function joinedBy(sample: Sample): Sample | undefined {
      const last: Sample | undefined = sent[sent.length - 1];
      if (!last || !isInFlightAt(last, sample) || !survives(last, sample)) return undefined;
      const isYoung = sample.sent.time - last.sent.time < Math.min(ttl, OLDEST_TO_JOIN);
      const mayJoin = last.digest === sample.digest || isYoung;
      outcome[mayJoin ? 'joined' : 'overlapping']++;
      return mayJoin ? last : undefined;
    }

    for (const sample of twins.samples) {
      const source = cachedFor(sample) ?? joinedBy(sample);
      if (source) outcome.isWrong ||= wouldMislead(source, sample);
      else sent.push(sample);
    }
    return sent;
  }

  /** The same under `exclusive`. */
  private runWrites({ samples }: Twins, outcome: Outcome): Sample[] {
    const { isWrite, writes } = this.context;
    const sent: Sample[] = [];
    for (const sample of samples) {
      const last: Sample | undefined = sent[sent.length - 1];
      if (last && !endedBefore(last, sample.sent)) {
        const isInterrupted = writes.hasBetween(
          last.sent,
          sample.sent,
          (event) => event.isStart && isWrite(event.sample) && !samples.includes(event.sample),
        );
        outcome[isInterrupted ? 'overlapping' : 'joined']++;
        if (!isInterrupted) continue;
      }
      sent.push(sample);
    }
    return sent;
  }

  /** A request that failed, or whose body is no JSON, would have been sent on its own. */
  private combine(sent: Sample[], rule: Rule, outcome: Outcome): void {
    const batchOf = (sample: Sample): unknown => {
      const { digest, ended, request, user } = sample;
      const isRecord = !ended || ended.body?.shape;
      const group = isRecord && this.context.share.batchIdOf(request, rule, user)?.group;
      return group ? `${digest} ${sample.sent.writes} ${group}` : sample;
    };
    for (const { length } of groupsOf(sent, batchOf)) {
      outcome.sent -= length - Math.ceil(length / rule.batch!.maxSize);
      outcome.largestBatch = Math.max(outcome.largestBatch, length);
    }
  }
}
