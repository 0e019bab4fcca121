import type { Sample } from '../recording/sample';
import { distinct, groupsOf } from './lists';
import { Memo } from './memo';
import { isOrdered } from './own-rules';
import { racesBetween } from './races';
import type { Review } from './review';

/** Routes whose responses must keep one order, and that therefore share one rule. */
export interface RaceGroup {
  readonly reviews: Review[];
  readonly overtaken: Sample[];
}

/** Finds the routes that race with each other. */
export class RaceGroups {
  /** For a route, the requests that lost to each route above it, or the other way round. */
  private races = new Memo<Review, Sample[][]>();

  /** Each review is in one group, most of them alone. */
  of(reviews: Review[]): RaceGroup[] {
    const byKey = new Map(reviews.map((review) => [review.route.key, review]));
    const leaders = new Map<Review, Review>();
    const leaderOf = (review: Review): Review =>
      leaders.has(review) ? leaderOf(leaders.get(review)!) : review;
    const join = (one: Review, other: Review): unknown =>
      leaderOf(one) === leaderOf(other) || leaders.set(leaderOf(one), leaderOf(other));
    const overtaken = new Map<Review, Sample[]>();

    for (const review of reviews) {
      const parts = review.route.key.split('/');
      const above = parts.flatMap((_part, end) => byKey.get(parts.slice(0, end).join('/')) ?? []);
      const races = this.races.get(review, above, () =>
        above.map(({ own, route }) =>
          own === review.own && isOrdered(own) ? [] : racesBetween(route, review.route),
        ),
      );
      above.forEach((rival, index) => races[index].length > 0 && join(review, rival));
      overtaken.set(review, review.overtaken.concat(...races));
      // A rule for one path would take it out of the order of the app's own rule.
      if (isOrdered(review.own))
        join(
          review,
          reviews.find(({ own }) => own === review.own)!,
        );
    }
    return groupsOf(reviews, leaderOf).map((group) => ({
      reviews: group,
      overtaken: distinct(group.flatMap((review) => overtaken.get(review)!)),
    }));
  }
}
