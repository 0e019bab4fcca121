// Which rules are worth offering for a subject. Each is tried as if all its ignorables were ticked,
// so that a changing header hides no finding.
import type { Sample } from '../recording/sample';
import type { Fields } from './fields';
import { createFinding, type Finding } from './finding';
import { ListUrl, usualListUrl } from './list-url';
import { groupsOf } from './lists';
import type { Outcome } from './replay';
import { raceDetails } from './review';
import type { Subject } from './subject';

/** In ms. */
const TTLS = [1000, 10000, 60000];
const FEWEST_ROWS = 5;

/** What the rest of the traffic says about a subject. */
export interface Circumstances {
  readonly overtaken: Sample[];
  readonly isPolled: boolean;
  /** The app also writes to one of its paths. */
  readonly isWritten: boolean;
}

/** Identical requests in flight together, whether `fields` can join them or not. */
function overlapFinding(
  kind: 'Double write' | 'Duplicate',
  subject: Subject,
  fields: Fields,
): Finding[] {
  const outcome = subject.run(subject.complete(fields));
  const joined = Math.max(0, outcome.joined - subject.baseline.joined);
  const count = joined + outcome.overlapping;
  if (count === 0) return [];
  const reason = kind === 'Duplicate' ? 'different digests' : 'write between';
  const offer: Partial<Finding> =
    joined > 0 && !outcome.isWrong
      ? { fields, saving: subject.savingOf(outcome) }
      : { obstacle: outcome.isWrong ? 'different data' : reason };
  return [createFinding(kind, subject.routes, { count, ...offer })];
}

function repeatFinding(subject: Subject): Finding[] {
  const run = (fields: Fields): Outcome => subject.run(subject.complete(fields));
  const gainOf = (fields: Fields): number =>
    run(fields).isWrong ? 0 : run({}).sent - run(fields).sent;
  const candidates = TTLS.map((ttl) => {
    const kept = { ttl, keepOnWrite: true };
    return gainOf(kept) > gainOf({ ttl }) ? kept : { ttl };
  });
  const count = Math.max(...candidates.map(gainOf));
  const fields = candidates.find((each) => gainOf(each) > count / 2);
  if (!fields) return [];
  const saving = subject.savingOf(run(fields));
  return [createFinding('Repeat', subject.routes, { count, fields, saving })];
}

function rowsFinding(subject: Subject): Finding[] {
  const [route, ...others] = subject.routes;
  if (others.length > 0 || !route.parts.some(({ name }) => name)) return [];
  const digests = groupsOf(route.samples, ({ digest }) => digest);
  if (digests.every(({ length }) => length < FEWEST_ROWS)) return [];
  const fields = { batch: ListUrl.read(usualListUrl(route), route) };
  const outcome = subject.run(subject.complete(fields));
  if (outcome.largestBatch < FEWEST_ROWS) return [];
  const offer = { count: outcome.largestBatch, fields, saving: subject.savingOf(outcome) };
  return [createFinding('A request for each row', [route], offer)];
}

export function offersForReads(subject: Subject, circumstances: Circumstances): Finding[] {
  const { isPolled, isWritten, overtaken } = circumstances;
  // Any rule joins the requests of one digest, which is wrong for a source of new ids.
  const mustNotJoin = subject.run(subject.complete({ ttl: 0 })).isWrong;
  const offer: Partial<Finding> = mustNotJoin
    ? { obstacle: 'different data' }
    : { fields: { inOrder: true } };
  const races =
    overtaken.length > 0
      ? [createFinding('Race', subject.routes, { ...raceDetails(overtaken), ...offer })]
      : [];
  if (isPolled) return races;
  const findings = races.concat(overlapFinding('Duplicate', subject, {}));
  if (mustNotJoin) return findings;
  // A cached edit form would save old data over new.
  const mayCache = !isWritten && !subject.ownFields?.ttl;
  return findings.concat(rowsFinding(subject), mayCache ? repeatFinding(subject) : []);
}

export function offersForWrites(subject: Subject): Finding[] {
  return overlapFinding('Double write', subject, { exclusive: true });
}
