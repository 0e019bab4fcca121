import type { ShareRule } from '../../http-once/share-types';
import type { Sample } from '../recording/sample';
import { createFinding, type Finding } from './finding';
import { isOrdered, isSettled } from './own-rules';
import { type Poll, pollIn } from './polls';
import { racesWithin } from './races';
import type { Route } from './routes';

/** What the requests of one route show by themselves, before any rule is tried. */
export interface Review {
  readonly route: Route;
  /** The app's own rule for it. */
  readonly own: ShareRule | undefined;
  /** The names of its cache busters. */
  readonly busters: string[];
  readonly poll: Poll | undefined;
  /** The requests that lost a race. */
  readonly overtaken: Sample[];
  /** The findings that say what kind of request it is. */
  readonly asPoll?: Finding;
  readonly asWrite?: Finding;
  readonly asRead?: Finding;
}

export function raceDetails(overtaken: Sample[]): Pick<Finding, 'count' | 'startsRequests'> {
  return { count: overtaken.length, startsRequests: overtaken.some((each) => each.startsRequests) };
}

export function reviewOf(route: Route, own: ShareRule | undefined, busters: string[]): Review {
  const { method, samples } = route;
  const review: Review = { route, own, busters, poll: undefined, overtaken: [] };
  if (isSettled(own)) return review;
  const ignored = busters.concat(own?.ignoreParams ?? []);
  const mayRace = !isOrdered(own) && (method === 'GET' || method === 'POST');
  const overtaken = mayRace ? racesWithin(route, ignored) : [];
  if (method !== 'GET') {
    const fields = { read: true, inOrder: true };
    const asRead = createFinding('Race by POST', [route], { ...raceDetails(overtaken), fields });
    return overtaken.length > 0 ? { ...review, asRead } : review;
  }

  const poll = pollIn(samples, ignored);
  const writes = own?.read ? 0 : samples.filter(({ looksLikeWrite }) => looksLikeWrite).length;
  return {
    ...review,
    poll,
    overtaken,
    asPoll:
      poll && createFinding('Poll', [route], { count: samples.length, fields: { skip: true } }),
    asWrite:
      writes > 0
        ? createFinding('A GET that writes', [route], { count: writes, fields: { read: false } })
        : undefined,
  };
}
