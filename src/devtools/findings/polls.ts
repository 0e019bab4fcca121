import { isNumber } from '../../util/values';
import { endedBefore, type Param, type Sample } from '../recording/sample';

const GAPS_NEEDED = 3;
const GAP_TOLERANCE = 0.2;
/** What happens within this many ms is one moment: two widgets start, or a callback sends the next. */
const AT_ONCE_MS = 50;
/** A response that takes this long may have been held back by the server, as a long poll's is. */
const HELD_MS = 200;
/** One such step must be this long to raise a doubt. A shorter one is a chain of two requests. */
const LONG_HELD_MS = 1000;

/** One request of a series, and the next. */
type Step = [before: Sample, after: Sample];

/** Whether a poll would change this parameter as it goes: a timestamp, or its place in a feed. */
export function movesOn({ name, value }: Param): boolean {
  return /^\d[\d.]{9,}$/.test(value) || /since|^last/i.test(name);
}

/** The latest steps of a series, newest first. Requests that start together count as one. */
function stepsOf(series: Sample[]): Step[] {
  const steps: Step[] = [];
  let [before] = series;
  for (const after of series) {
    if (after.sent.time - before.sent.time < AT_ONCE_MS && !endedBefore(before, after.sent))
      continue;
    steps.push([before, after]);
    before = after;
  }
  return steps.slice(-GAPS_NEEDED).reverse();
}

function periodOf([before, after]: Step): number {
  return after.sent.time - before.sent.time;
}

/** From the response to the next request. It is `NaN` where they overlap. */
function pauseOf([before, after]: Step): number {
  return endedBefore(before, after.sent) ? after.sent.time - before.ended!.time : NaN;
}

function areEven(gaps: number[]): boolean {
  const shortest = Math.min(...gaps);
  return shortest >= AT_ONCE_MS && shortest >= Math.max(...gaps) * (1 - GAP_TOLERANCE);
}

/** People click at an even pace too. One request of a poll may come with a click by chance. */
function isRegular(steps: Step[]): boolean {
  const byUser = steps.filter(([, { trigger }]) => isNumber(trigger));
  return byUser.length <= 1 && (areEven(steps.map(periodOf)) || areEven(steps.map(pauseOf)));
}

/** After a quick failure, it would be a retry. */
function followsSuccess(step: Step): boolean {
  return pauseOf(step) <= AT_ONCE_MS && step[0].ended!.body !== undefined;
}

function followsHeld(step: Step): boolean {
  return pauseOf(step) <= AT_ONCE_MS && periodOf(step) >= HELD_MS;
}

/** What the latest request of a series says. A `maybe` is too little to report, but rules out a `ttl`. */
export function pollVerdict(series: Sample[]): 'poll' | 'maybe' | undefined {
  const steps = stepsOf(series);
  const [latest, previous] = steps;
  if (!latest) return undefined;
  if (previous && followsHeld(latest) && followsHeld(previous)) return 'poll';
  if (steps.length === GAPS_NEEDED && (isRegular(steps) || steps.every(followsSuccess)))
    return 'poll';
  const period = periodOf(latest);
  if (latest[1].trigger === 'timer' && period >= HELD_MS) return 'maybe';
  return followsHeld(latest) && period >= LONG_HELD_MS ? 'maybe' : undefined;
}
