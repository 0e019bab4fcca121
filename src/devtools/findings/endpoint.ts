import { isNumber } from '../../util/values';
import { CacheBusters } from './cache-busters';
import type { PathTemplate } from './path-template';
import { movesOn, pollVerdict } from './polls';
import {
  endedBefore,
  type Ending,
  noWriteDuring,
  queryWithout,
  type Sample,
} from '../recording/sample';

const MOST_SAMPLES = 100;
const REPEAT_WINDOW_MS = 60000;
const ACCEPTED = 202;

type Waste = 'duplicate' | 'repeat' | 'race';

/** What the requests of an endpoint have shown. */
export interface Tally extends Record<Waste, number> {
  isPoll: boolean;
  mayBePoll: boolean;
  /** An identical request got another body later, with no write between. */
  changesByItself: boolean;
  /** Identical requests got different bodies at the same time, as from a source of new ids. */
  differsEachTime: boolean;
  /** The least time from a response to its repeat, in ms. */
  soonestRepeat: number;
}

/** A sample with what it is compared by, now that the cache busters are left out. */
interface Compared {
  readonly sample: Sample;
  readonly query: string;
  /** The same for identical requests. */
  readonly key: string;
  /** The same for the requests of one poll. */
  readonly series: string;
  waste: Waste[];
}

function emptyTally(): Tally {
  return {
    duplicate: 0,
    repeat: 0,
    race: 0,
    isPoll: false,
    mayBePoll: false,
    changesByItself: false,
    differsEachTime: false,
    soonestRepeat: Infinity,
  };
}

function haveDifferentBodies(one: Sample, other: Sample): boolean {
  return !!one.ended?.body && !!other.ended?.body && one.ended.body !== other.ended.body;
}

/** Records that the user chose one after another replace each other. Those loaded together do not. */
function areSeparateChoices({ trigger: one }: Sample, { trigger: other }: Sample): boolean {
  return isNumber(one) && isNumber(other) && one !== other;
}

/** The latest requests of one method and path, whatever their ids, and what they show. */
export class Endpoint {
  readonly busters: CacheBusters;
  tally = emptyTally();
  requests = 0;
  /** The names of its cache busters. */
  ignored: string[] = [];
  /** The oldest comes first. */
  private window: Compared[] = [];

  constructor(
    readonly method: string,
    readonly template: PathTemplate,
    /** One of its URLs, to test rules with. It may hold secrets, so it is never shown. */
    readonly exampleUrl: string,
    onBusterNews: () => void,
  ) {
    this.busters = new CacheBusters(onBusterNews);
  }

  get hasFindings(): boolean {
    const { duplicate, isPoll, race, repeat } = this.tally;
    return isPoll || duplicate + race + repeat > 0;
  }

  /** Whether its requests differ in an id or the query. */
  get hasVariants(): boolean {
    const [first] = this.window;
    return this.window.some(
      ({ query, sample }) => query !== first.query || sample.path !== first.sample.path,
    );
  }

  begin(sample: Sample): void {
    this.requests++;
    if (sample.params.length > 0) this.busters.noteRequest(sample, this.samples());
    this.add(sample);
    if (this.window.length > MOST_SAMPLES) this.window.shift();
  }

  end(sample: Sample, ending: Ending): void {
    sample.ended = ending;
    if (this.method === 'GET' && sample.params.length > 0)
      this.busters.noteResponse(sample, this.samples());
    const compared = this.window.find((each) => each.sample === sample);
    if (compared) this.judge(compared);
  }

  /** Judges the requests that it still has again, without these parameters. */
  ignore(names: string[]): void {
    if (names.join('&') === this.ignored.join('&')) return;
    const samples = this.samples();
    this.ignored = names;
    this.tally = { ...emptyTally(), isPoll: this.tally.isPoll };
    this.window = [];
    samples.forEach((sample) => this.add(sample));
    this.window.forEach((compared) => this.judge(compared));
  }

  private samples(): Sample[] {
    return this.window.map(({ sample }) => sample);
  }

  private add(sample: Sample): void {
    const { ignored, tally, window } = this;
    const { content, path } = sample;
    const query = queryWithout(sample, ({ name }) => ignored.includes(name));
    const steady = queryWithout(sample, (param) => ignored.includes(param.name) || movesOn(param));
    const series = `${path}?${steady}`;
    const compared = { sample, query, key: `${content} ${path}?${query}`, series, waste: [] };
    window.push(compared);
    this.judge(compared);
    if (this.method !== 'GET' || tally.isPoll) return;
    const verdict = pollVerdict(
      window.filter((each) => each.series === series).map((each) => each.sample),
    );
    tally.isPoll = verdict === 'poll';
    tally.mayBePoll ||= verdict === 'maybe';
  }

  /** Its verdict replaces the earlier one, which knew less. */
  private judge(compared: Compared): void {
    const { sample } = compared;
    if (sample.isSaved) return;
    const twins = this.window
      .filter((each) => each.key === compared.key && each !== compared && !each.sample.isSaved)
      .map((each) => each.sample);
    const waste: Waste[] = [];
    if (this.isDuplicate(sample, twins)) waste.push('duplicate');
    if (this.method === 'GET' && sample.ended?.body) {
      this.noteChanges(sample, twins);
      if (waste.length === 0 && this.isRepeat(sample, twins)) waste.push('repeat');
      if (this.wasOvertaken(compared)) waste.push('race');
    }
    compared.waste.forEach((kind) => this.tally[kind]--);
    waste.forEach((kind) => this.tally[kind]++);
    compared.waste = waste;
  }

  private isDuplicate({ sent }: Sample, twins: Sample[]): boolean {
    const overlapping = twins.filter(
      (twin) => twin.sent.order < sent.order && !endedBefore(twin, sent),
    );
    if (this.method !== 'GET') return overlapping.length > 0;
    // It is no waste to replace a request that is aborted, or that a write has made stale.
    return overlapping.some(
      (twin) => twin.sent.writes === sent.writes && !(twin.ended && twin.ended.status <= 0),
    );
  }

  private isRepeat(sample: Sample, twins: Sample[]): boolean {
    const { ended, rule, sent } = sample;
    const last = twins.filter((twin) => twin.ended?.body && endedBefore(twin, sent)).pop();
    if (!last || rule?.ttl || last.ended!.body !== ended!.body) return false;
    const age = sent.time - last.ended!.time;
    if (age > REPEAT_WINDOW_MS || last.sent.writes !== sent.writes) return false;
    this.tally.soonestRepeat = Math.min(this.tally.soonestRepeat, age);
    return true;
  }

  private wasOvertaken({ query, sample }: Compared): boolean {
    return (
      !sample.rule?.inOrder &&
      this.window.some(
        ({ query: laterQuery, sample: later }) =>
          later.sent.order > sample.sent.order &&
          endedBefore(later, sample.ended!) &&
          (later.path === sample.path ? laterQuery !== query : areSeparateChoices(later, sample)) &&
          haveDifferentBodies(later, sample),
      )
    );
  }

  private noteChanges(sample: Sample, twins: Sample[]): void {
    const { tally } = this;
    tally.mayBePoll ||= sample.ended!.status === ACCEPTED;
    for (const twin of twins) {
      if (!haveDifferentBodies(twin, sample) || !noWriteDuring(twin, sample)) continue;
      const gap = Math.abs(sample.sent.time - twin.sent.time);
      const overlaps = !endedBefore(twin, sample.sent) && !endedBefore(sample, twin.sent);
      tally.differsEachTime ||= overlaps;
      tally.changesByItself ||= gap <= REPEAT_WINDOW_MS;
    }
  }
}
