import { endedBefore, type Param, queryWithout, type Sample } from '../recording/sample';
import { groupsOf } from './lists';

const GAPS_NEEDED = 3;
const GAP_TOLERANCE = 0.2;
/** What happens within this many ms is one moment: two widgets start, or a callback sends the next. */
const AT_ONCE_MS = 50;
/** A response that takes this long may have been held back by the server, as a long poll's is. */
const HELD_MS = 200;
/** A request this soon after an action of the user is the app's prompt reaction to it. */
const REACTION_MS = 250;

/** A `long` poll sends each request when the last one ends. */
export type Poll = 'timed' | 'long';

/** One request of a series, and the next. */
type Step = [before: Sample, after: Sample];

/** Whether a poll would change this parameter as it goes: a timestamp, or its place in a feed. */
function movesOn({ name, value }: Param): boolean {
  return /^\d[\d.]{9,}$/.test(value) || /since|^last/i.test(name);
}

/** The steps of a series. Requests that start together count as one. */
function stepsOf(series: Sample[]): Step[] {
  const steps: Step[] = [];
  let [before] = series;
  for (const after of series) {
    if (after.sent.time - before.sent.time < AT_ONCE_MS && !endedBefore(before, after.sent))
      continue;
    steps.push([before, after]);
    before = after;
  }
  return steps;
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

/**
 * People click at an even pace too. Their requests each come equally long after an action, be it at
 * once or after a debounce. A timer takes no notice of what they do.
 */
function followActions(steps: Step[]): boolean {
  const waits = steps
    .filter(([before, after]) => before.action.number !== after.action.number)
    .map(([, { action }]) => (action.age <= REACTION_MS ? 0 : action.age))
    .sort((one, other) => one - other);
  return waits.some((wait, index) => wait - waits[index - 1] <= AT_ONCE_MS);
}

function spreadOf(times: number[]): number {
  return Math.max(...times) - Math.min(...times);
}

/** A busy user has always just clicked. But only a timer keeps exact gaps while the clicks do not. */
function ignoreActions(steps: Step[], gaps: number[]): boolean {
  const waits = steps.map(([, { action }]) => action.age);
  return spreadOf(gaps) <= AT_ONCE_MS && spreadOf(waits) > AT_ONCE_MS + spreadOf(gaps);
}

function isRegular(steps: Step[]): boolean {
  return [steps.map(periodOf), steps.map(pauseOf)].some(
    (gaps) => areEven(gaps) && (ignoreActions(steps, gaps) || !followActions(steps)),
  );
}

/** After a quick failure, it would be a retry. */
function followsSuccess(step: Step): boolean {
  return pauseOf(step) <= AT_ONCE_MS && step[0].ended!.body !== undefined;
}

function followsHeld(step: Step): boolean {
  return pauseOf(step) <= AT_ONCE_MS && periodOf(step) >= HELD_MS;
}

/** Whether so many steps in a row pass the test. */
function hasRun(steps: Step[], length: number, test: (run: Step[]) => boolean): boolean {
  return steps.some(
    (_step, end) => end + 1 >= length && test(steps.slice(end + 1 - length, end + 1)),
  );
}

/** The kind of poll among the GETs of one route, if there is one. */
export function pollIn(samples: Sample[], busters: string[]): Poll | undefined {
  const seriesOf = (sample: Sample): string =>
    sample.path + queryWithout(sample, (param) => busters.includes(param.name) || movesOn(param));
  const all = groupsOf(samples, seriesOf).map(stepsOf);
  const isLong = (steps: Step[]): boolean =>
    hasRun(steps, 2, (run) => run.every(followsHeld)) ||
    hasRun(steps, GAPS_NEEDED, (run) => run.every(followsSuccess) && !followActions(run));
  if (all.some(isLong)) return 'long';
  return all.some((steps) => hasRun(steps, GAPS_NEEDED, isRegular)) ? 'timed' : undefined;
}
