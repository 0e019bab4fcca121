import type { Choices } from './choices';
import type { Fields } from './fields';
import type { Finding, Kind, Saving } from './finding';
import { distinct, groupsOf, sumOf } from './lists';
import type { Route } from './routes';
import { fieldFor, type Ignorable, type Subject } from './subject';

/** What one parameter or header costs one subject. */
export interface Cost extends Saving {
  readonly ignorable: Ignorable;
  readonly routes: Route[];
  /** The findings whose rules it costs requests. */
  readonly kinds: Kind[];
}

/** How many requests more a rule with these fields sends if it ignores only some of the ignorables. */
function lossOf(subject: Subject, fields: Fields, ignored: Ignorable[]): number {
  const best = subject.run(subject.complete(fields));
  return best.isWrong ? 0 : subject.run(subject.complete(fields, ignored)).sent - best.sent;
}

/** For each of the subject's ignorables, the most requests that it costs any one rule. */
export function costsOf(subject: Subject, findings: Finding[]): Cost[] {
  const { baseline, ignorables, ownFields, routes } = subject;
  const rules = findings.flatMap(({ fields }) => fields ?? []).concat(ownFields ? {} : []);
  return ignorables
    .map((ignorable) => {
      const others = ignorables.filter((each) => each !== ignorable);
      const saved = Math.max(0, ...rules.map((fields) => lossOf(subject, fields, others)));
      const kinds = findings
        .filter(({ fields }) => fields && lossOf(subject, fields, others) > 0)
        .map(({ kind }) => kind);
      return { ignorable, routes, kinds, saved, of: baseline.sent };
    })
    .filter(({ saved }) => saved > 0);
}

/** The findings that save less than they say, since an ignorable is not ticked. */
export function hinderedAmong(subject: Subject, findings: Finding[], choices: Choices): Finding[] {
  const ticked = subject.tickedIgnorables(choices);
  if (ticked.length === subject.ignorables.length) return [];
  return findings.filter(({ fields, saving }) => saving && lossOf(subject, fields!, ticked) > 0);
}

/** One finding for each parameter or header, since an interceptor adds it to every path. */
export function findingsOfCosts(costs: Cost[]): Finding[] {
  return groupsOf(costs, ({ ignorable }) => ignorable.id).map((all) => {
    const [{ ignorable }] = all;
    const saved = sumOf(all, (cost) => cost.saved);
    return {
      id: ignorable.id,
      kind: ignorable.kind,
      routes: all.flatMap(({ routes }) => routes),
      count: saved,
      names: [ignorable.name],
      helps: distinct(all.flatMap(({ kinds }) => kinds)),
      fields: { [fieldFor(ignorable)]: [ignorable.name] },
      saving: { saved, of: sumOf(all, (cost) => cost.of) },
    };
  });
}
