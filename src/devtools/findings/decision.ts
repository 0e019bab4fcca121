import type { Choices } from './choices';
import type { Fields } from './fields';
import type { Finding, Saving } from './finding';
import { ListUrl } from './list-url';
import type { Route } from './routes';
import type { Subject } from './subject';

/** The rule that the developer's answers give some routes. */
export interface Decision {
  readonly routes: Route[];
  readonly fields: Fields;
  readonly saving?: Saving;
  /** Why the rule is there, other than to save requests. */
  readonly reason?:
    | 'ends a race'
    | 'may not end its race: see latest in Findings'
    | 'a poll'
    | 'a GET that writes'
    | 'kept out of a rule below';
}

/** What a finding adds to a rule, after the answers in its row. A bad list URL adds nothing. */
export function chosenFields(finding: Finding, choices: Choices): Fields | undefined {
  const { fields, routes } = finding;
  if (fields?.batch) {
    const batch = ListUrl.read(choices.listUrl(finding), routes[0]);
    return batch && { batch };
  }
  if (!fields?.inOrder || !choices.usesLatest(finding)) return fields;
  return fields.read ? { read: true, latest: true } : { latest: true };
}

/** `inOrder` cannot order the requests that each response goes on to make. */
function raceReason(findings: Finding[], { latest }: Fields): Decision['reason'] {
  const needsLatest = !latest && findings.some(({ startsRequests }) => startsRequests);
  return needsLatest ? 'may not end its race: see latest in Findings' : 'ends a race';
}

/** One rule for all the ticked findings of a subject, unless it would be of no use. */
export function decide(
  subject: Subject,
  findings: Finding[],
  choices: Choices,
  isPolled: boolean,
): Decision | undefined {
  const ticked = findings.flatMap(
    (finding) => (choices.isTicked(finding) && chosenFields(finding, choices)) || [],
  );
  // The app's own rule may lack only the name of a cache buster.
  if (ticked.length === 0 && (isPolled || !subject.ownFields)) return undefined;
  const added = Object.assign({}, ...ticked) as Fields;
  const endsRace = added.inOrder || added.latest;
  if (isPolled && subject.ownFields?.ttl) added.ttl = undefined;
  const fields = subject.complete(added, subject.tickedIgnorables(choices));
  const outcome = subject.run(fields);
  const saving = subject.savingOf(outcome);
  const saves = saving.saved > 0 && !outcome.isWrong;
  if (!saves && !endsRace) return undefined;
  return {
    routes: subject.routes,
    fields,
    saving: saving.saved > 0 ? saving : undefined,
    reason: endsRace ? raceReason(findings, added) : undefined,
  };
}
