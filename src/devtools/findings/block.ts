import type { Coverage } from './coverage';
import type { Decision } from './decision';
import { type Fields, ruleFor, type SuggestedRule } from './fields';
import type { Saving } from './finding';
import { distinct, sumOf } from './lists';
import { fieldsOf, isOrdered } from './own-rules';
import type { Review } from './review';
import type { Route } from './routes';
import { fieldsCode } from './rule-code';

/** One rule of the block, with what its comment says. */
export interface Line {
  readonly rule: SuggestedRule;
  readonly saving: Saving;
  readonly reasons: string[];
}

/** The rules to put before the app's own. */
export interface Block {
  readonly lines: Line[];
  /** The routes that have a rule only to keep a `:name` off them. */
  readonly shielded: Route[];
}

/** `share` takes a rule for a write only with `exclusive`, which `skip` then turns off. */
function shieldFor({ asPoll, own, route }: Review): Decision {
  const skip: Fields = route.method === 'GET' ? { skip: true } : { exclusive: true, skip: true };
  const fields = own && !own.batch ? fieldsOf(own) : skip;
  return { routes: [route], fields, reason: asPoll ? 'a poll' : 'kept out of a rule below' };
}

function lineOf(decisions: Decision[]): Line {
  const routes = decisions.flatMap((decision) => decision.routes);
  const paths = routes.map(({ path }) => path);
  return {
    rule: ruleFor(routes[0].method, paths, decisions[0].fields),
    saving: {
      saved: sumOf(decisions, ({ saving }) => saving?.saved ?? 0),
      of: sumOf(decisions, ({ saving }) => saving?.of ?? 0),
    },
    reasons: distinct(decisions.flatMap(({ reason }) => reason ?? [])),
  };
}

/** Puts decisions in an order in which no rule hides another, and joins those with the same fields. */
export function writeBlock(decisions: Decision[], reviews: Review[], coverage: Coverage): Block {
  const reviewOf = new Map(reviews.map((review) => [review.route.key, review]));
  const decisionOf = new Map<string, Decision>();
  decisions.forEach((each) => each.routes.forEach(({ key }) => decisionOf.set(key, each)));
  const shielded: Route[] = [];
  const rules: { code: string | undefined; decisions: Decision[] }[] = [];
  const places = new Map<Decision, number>();

  function decisionFor(key: string): Decision {
    const review = reviewOf.get(key)!;
    if (!decisionOf.has(key)) {
      decisionOf.set(key, shieldFor(review));
      shielded.push(review.route);
    }
    return decisionOf.get(key)!;
  }

  /** Gives a decision its rule, after those of the routes that it would hide. Returns that rule's index. */
  function place(decision: Decision): number {
    if (places.has(decision)) return places.get(decision)!;
    places.set(decision, 0);
    const { fields, routes } = decision;
    const [{ method }] = routes;
    const hidden = routes
      .flatMap((route) => coverage.keysCoveredBy(route))
      .filter((key) => reviewOf.get(key)!.route.method === method)
      .map(decisionFor);
    const earliest = Math.max(0, ...hidden.map(place));
    // Each ordered rule has one order, in which a slow path would hold up the others.
    const code = isOrdered(fields) ? undefined : method + fieldsCode(fields);
    let index = rules.findIndex((rule, at) => at >= earliest && code && rule.code === code);
    if (index < 0) index = rules.push({ code, decisions: [] }) - 1;
    rules[index].decisions.push(decision);
    places.set(decision, index);
    return index;
  }

  decisions
    .slice()
    .sort((one, other) => (other.saving?.saved ?? 0) - (one.saving?.saved ?? 0))
    .forEach(place);
  return { lines: rules.map((rule) => lineOf(rule.decisions)), shielded };
}
