import { isBelow } from '../../util/url';
import { haveOneShape } from '../recording/body';
import {
  endedBefore,
  haveDifferentBodies,
  inCallOrder,
  queryWithout,
  type Sample,
} from '../recording/sample';
import type { Route } from './routes';

/** The requests whose response came after a different one of a later rival. */
function overtakenAmong(
  samples: Sample[],
  areRivals: (earlier: Sample, later: Sample) => boolean,
): Sample[] {
  return samples.filter((sample, index) => {
    const { ended } = sample;
    if (!ended?.body) return false;
    for (let next = index + 1; samples[next]?.sent.order < ended.order; next++) {
      const later = samples[next];
      if (
        endedBefore(later, ended) &&
        haveDifferentBodies(sample, later) &&
        areRivals(sample, later)
      )
        return true;
    }
    return false;
  });
}

/** Records that the user chose one after another replace each other. Those loaded together do not. */
function areOfTwoActions(one: Sample, other: Sample): boolean {
  return one.action.number !== other.action.number;
}

/** The requests of a route that lost a race to another of the same route. */
export function racesWithin({ method, samples }: Route, busters: string[]): Sample[] {
  const questionOf = (sample: Sample): string =>
    `${String(sample.request.body)} ${queryWithout(sample, ({ name }) => busters.includes(name))}`;
  return overtakenAmong(
    samples.filter(({ isLeftAlone }) => !isLeftAlone),
    (one, other) =>
      one.path === other.path
        ? questionOf(one) !== questionOf(other)
        : method === 'GET' && areOfTwoActions(one, other),
  );
}

/** The same between two routes that may fill one list, as `/articles` and `/articles/feed` do. */
export function racesBetween(above: Route, below: Route): Sample[] {
  return overtakenAmong(
    inCallOrder([above.samples, below.samples]),
    (one, other) =>
      one.path !== other.path &&
      (isBelow(one.path, other.path) || isBelow(other.path, one.path)) &&
      areOfTwoActions(one, other) &&
      haveOneShape(one.ended!.body!, other.ended!.body!),
  );
}
