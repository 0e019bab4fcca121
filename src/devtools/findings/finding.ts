import type { Fields } from './fields';
import type { Route } from './routes';

/**
 * The kinds of finding, and whether each starts ticked. A rule starts ticked only if it cannot show
 * old data, lose a write or leave a caller waiting. Among equal savings, this is their order.
 */
export const STARTS_TICKED = {
  Race: true,
  'Race by POST': false,
  'Double write': false,
  Edited: false,
  'A GET that writes': true,
  Duplicate: true,
  'A request for each row': false,
  Repeat: false,
  'Cache buster': true,
  'Changing header': false,
  Poll: true,
};

export type Kind = keyof typeof STARTS_TICKED;

/** As in "saves 6 of 9 requests". */
export interface Saving {
  readonly saved: number;
  readonly of: number;
}

export interface Finding {
  /** The same from one look at the traffic to the next. */
  readonly id: string;
  readonly kind: Kind;
  readonly routes: Route[];
  /** How often it was seen. */
  readonly count: number;
  /** What it adds to the rule of its routes. Without them it offers no rule. */
  readonly fields?: Fields;
  /** What that rule would have saved of the recorded requests. */
  readonly saving?: Saving;
  /** Why it offers no rule. */
  readonly obstacle?: 'different data' | 'different digests' | 'write between';
  /** The parameter or header, or the fields that were edited. */
  readonly names?: string[];
  /** For a parameter or header: the findings whose rules save more without it. */
  readonly helps?: Kind[];
  /** For an edit, which has no route. */
  readonly place?: { method: string; path: string };
  /** For a race: a response that lost it started further requests. */
  readonly startsRequests?: boolean;
}

export function idOf(kind: Kind, routes: Route[]): string {
  return JSON.stringify([kind, ...routes.map(({ key }) => key)]);
}

export function createFinding(
  kind: Kind,
  routes: Route[],
  rest: Omit<Finding, 'id' | 'kind' | 'routes'>,
): Finding {
  return { id: idOf(kind, routes), kind, routes, ...rest };
}
