import type { Fields } from './fields';
import type { Finding, Saving } from './finding';
import { groupsOf, sumOf } from './lists';
import type { Route } from './routes';
import { fieldFor, type Ignorable, type Subject } from './subject';

/** What one parameter or header costs one subject. */
export interface Cost extends Saving {
  readonly ignorable: Ignorable;
  readonly routes: Route[];
}

/** How many requests fewer the subject's findings would save without each of its ignorables. */
export function costsOf(subject: Subject, findings: Finding[]): Cost[] {
  const { baseline, ignorables, ownFields, routes } = subject;
  const offered = findings.flatMap(({ fields }) => fields ?? []);
  if (ignorables.length === 0 || (offered.length === 0 && !ownFields)) return [];
  const fields = Object.assign({}, ...offered) as Fields;
  const best = subject.run(subject.complete(fields));
  if (best.isWrong) return [];
  return ignorables
    .map((ignorable) => {
      const others = ignorables.filter((each) => each !== ignorable);
      const saved = subject.run(subject.complete(fields, others)).sent - best.sent;
      return { ignorable, routes, saved, of: baseline.sent };
    })
    .filter(({ saved }) => saved > 0);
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
      fields: { [fieldFor(ignorable)]: [ignorable.name] },
      saving: { saved, of: sumOf(all, (cost) => cost.of) },
    };
  });
}
