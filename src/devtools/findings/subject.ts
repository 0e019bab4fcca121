import { inCallOrder } from '../recording/sample';
import type { Choices } from './choices';
import { type Fields, ruleFor, toShareRule } from './fields';
import type { Finding, Saving } from './finding';
import { distinct, sumOf } from './lists';
import { fieldsOf } from './own-rules';
import { type Outcome, Replay, type ReplayContext } from './replay';
import type { Review } from './review';
import type { Route } from './routes';

/** A parameter or a header that makes identical requests look different. */
export interface Ignorable extends Pick<Finding, 'id'> {
  readonly kind: 'Cache buster' | 'Changing header';
  readonly name: string;
}

function ignorableOf(kind: Ignorable['kind'], name: string): Ignorable {
  return { id: JSON.stringify([kind, name]), kind, name };
}

export function fieldFor({ kind }: Ignorable): 'ignoreHeaders' | 'ignoreParams' {
  return kind === 'Cache buster' ? 'ignoreParams' : 'ignoreHeaders';
}

/** The routes that one rule is for, with the means to try rules on their requests. */
export class Subject {
  readonly routes: Route[];
  /** What the app's own rule does with them. */
  readonly ownFields: Fields | undefined;
  /** Those that the app's own rule does not ignore yet. */
  readonly ignorables: Ignorable[];
  /** What becomes of the requests under the app's own rules. */
  readonly baseline: Pick<Outcome, 'joined' | 'sent'>;
  private replay: Replay;
  private outcomes = new Map<string, Outcome>();

  constructor(reviews: Review[], changingHeaders: string[], context: ReplayContext) {
    const [{ own }] = reviews;
    this.routes = reviews.map(({ route }) => route);
    this.ownFields = own && reviews.every((each) => each.own === own) ? fieldsOf(own) : undefined;
    const samples = inCallOrder(this.routes.map((route) => route.samples));
    this.replay = new Replay(samples, context);

    const headers = changingHeaders.filter((name) =>
      samples.some(({ request }) => name in request.headers!),
    );
    this.ignorables = distinct(reviews.flatMap(({ busters }) => busters))
      .map((name) => ignorableOf('Cache buster', name))
      .concat(headers.map((name) => ignorableOf('Changing header', name)))
      .filter(
        (each) =>
          !this.ownFields?.[fieldFor(each)]?.some(
            (name) => name.toLowerCase() === each.name.toLowerCase(),
          ),
      );

    const outcomes = this.ownFields
      ? [this.run(this.ownFields)]
      : reviews.map(({ own: rule, route }) =>
          rule
            ? new Replay(route.samples, context).run(rule)
            : { joined: 0, sent: route.samples.length },
        );
    this.baseline = {
      joined: sumOf(outcomes, ({ joined }) => joined),
      sent: sumOf(outcomes, ({ sent }) => sent),
    };
  }

  /** The whole of a rule that adds these fields and ignores these things. */
  complete(fields: Fields, ignorables = this.ignorables): Fields {
    const whole = { ...this.ownFields, ...fields };
    for (const each of ignorables)
      whole[fieldFor(each)] = (whole[fieldFor(each)] ?? []).concat(each.name);
    return whole;
  }

  /** Replays the requests through a rule with just these fields. */
  run(fields: Fields): Outcome {
    const { outcomes, routes } = this;
    const text = JSON.stringify(fields);
    if (!outcomes.has(text)) {
      const paths = routes.map(({ path }) => path);
      outcomes.set(text, this.replay.run(toShareRule(ruleFor(routes[0].method, paths, fields))));
    }
    return outcomes.get(text)!;
  }

  savingOf({ sent }: Outcome): Saving {
    return { saved: this.baseline.sent - sent, of: this.baseline.sent };
  }

  tickedIgnorables(choices: Choices): Ignorable[] {
    return this.ignorables.filter((each) => choices.isTicked(each));
  }
}
