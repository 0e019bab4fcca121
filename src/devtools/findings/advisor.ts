import type { ShareSetting } from '../../http-once/share-types';
import type { Share } from '../../http-share/share';
import { isSafe } from '../../util/http';
import type { Sample } from '../recording/sample';
import type { Traffic } from '../recording/traffic';
import { type Block, writeBlock } from './block';
import { Budget, REPLAY_LOOKS } from './budget';
import { provenBusters, type Suspect, suspectsIn } from './cache-busters';
import { Choices } from './choices';
import { Coverage } from './coverage';
import { decide, type Decision } from './decision';
import type { Finding } from './finding';
import { type Cost, costsOf, findingsOfCosts, hinderedAmong } from './ignorables';
import { Memo } from './memo';
import { offersForReads, offersForWrites } from './offers';
import { isSettled, OwnRules } from './own-rules';
import { type RaceGroup, RaceGroups } from './race-groups';
import type { ReplayContext } from './replay';
import { type Review, reviewOf } from './review';
import { type Route, Routes } from './routes';
import { Subject } from './subject';

const RENEW_MS = 300;

/** All that Findings has to say about the recorded traffic. */
export interface Advice extends Block {
  readonly findings: Finding[];
  /** The ids of the findings whose rule saves less until a parameter or header is ignored. */
  readonly hindered: Set<string>;
  readonly hasOwnRules: boolean;
  /** If it took several calls, newer requests are not in it: the ms after which to ask again. */
  readonly renewAfter: number | undefined;
}

/** The rules that a replay has found worth offering for one subject. */
interface Offers {
  readonly subject: Subject;
  readonly findings: Finding[];
  readonly costs: Cost[];
  readonly isPolled: boolean;
}

/** Turns the recorded traffic and the developer's answers into findings and a block of rules. */
export class Advisor {
  readonly choices = new Choices();
  readonly routes: Routes;
  private raceGroups = new RaceGroups();
  private coverage: Coverage;
  /** The routes of advice that is not ready. Were they taken anew, heavy traffic would never let it end. */
  private unfinished: Route[] | undefined;
  private ownRules = new Memo<this, OwnRules>();
  private contexts = new Memo<this, ReplayContext>();
  private suspects = new Memo<Route, Suspect[]>();
  private reviews = new Memo<Route, Review>();
  private offers = new Memo<Review, Offers>();
  private decisions = new Memo<Offers, Decision | undefined>();

  constructor(
    private share: Share,
    private traffic: Traffic,
  ) {
    this.routes = new Routes(traffic);
    this.coverage = new Coverage(share);
  }

  /**
   * `appSetting` is what the app itself has given to `share`. After much new traffic it returns nothing,
   * and goes on with the next call.
   */
  advise(appSetting: ShareSetting): Advice | undefined {
    const own = this.ownRules.get(this, [appSetting], () => new OwnRules(this.share, appSetting));
    const budget = new Budget();
    const isResumed = !!this.unfinished;
    const reviews = this.review((this.unfinished ??= this.routes.all()), own, budget);
    const offers = reviews && this.offer(reviews, own, budget);
    if (!offers) return undefined;
    this.unfinished = undefined;
    const decisions = offers.flatMap((each) => this.decide(each) ?? []);
    const ruled = new Set(decisions.flatMap(({ routes }) => routes));
    for (const review of reviews)
      if (!ruled.has(review.route)) decisions.push(...this.exemptionOf(review));
    const hindered = offers.flatMap((each) =>
      hinderedAmong(each.subject, each.findings, this.choices),
    );
    return {
      ...writeBlock(decisions, reviews, this.coverage),
      findings: reviews
        .flatMap(({ asPoll, asRead, asWrite }) => [asPoll, asRead, asWrite])
        .flatMap((finding) => finding ?? [])
        .concat(
          offers.flatMap(({ findings }) => findings.filter(({ kind }) => kind !== 'Race by POST')),
          findingsOfCosts(offers.flatMap(({ costs }) => costs)),
        ),
      hindered: new Set(hindered.map(({ id }) => id)),
      hasOwnRules: own.list.length > 0,
      renewAfter: isResumed ? RENEW_MS : undefined,
    };
  }

  private isTicked(finding: Finding | undefined): boolean {
    return !!finding && this.choices.isTicked(finding);
  }

  private review(routes: Route[], own: OwnRules, budget: Budget): Review[] | undefined {
    this.coverage.update(routes);
    const suspects = budget.map(routes, (route) =>
      this.suspects.get(route, [], () => {
        budget.spendOn(route);
        return route.method === 'GET' ? suspectsIn(route.samples) : [];
      }),
    );
    if (!suspects) return undefined;
    const proven = provenBusters(suspects.flat());
    return budget.map(routes, (route, index) => {
      const busters = proven.filter((name) => suspects[index].some((each) => each.name === name));
      return this.reviews.get(route, [own, ...busters], () => {
        budget.spendOn(route);
        return reviewOf(route, own.ruleFor(route.samples[0]), busters);
      });
    });
  }

  /** Which requests count as writes depends on the app's rules and on what is ticked. */
  private contextFor(reviews: Review[], own: OwnRules): ReplayContext {
    const { routes, share, traffic } = this;
    const reversed = reviews
      .filter(({ asRead, asWrite }) => this.isTicked(asRead ?? asWrite))
      .map(({ route }) => route.key);
    return this.contexts.get(this, [own, ...reversed], () => {
      const answers = new Memo<Sample, boolean>();
      function isWrite(sample: Sample): boolean {
        const { method } = sample.request;
        if (reversed.includes(`${method} ${routes.templateFor(sample.path)}`))
          return isSafe(method);
        return !(own.ruleFor(sample)?.read ?? isSafe(method));
      }
      return {
        share,
        writes: traffic.writes,
        isWrite: (sample) => answers.get(sample, [], () => isWrite(sample)),
      };
    });
  }

  private offer(reviews: Review[], own: OwnRules, budget: Budget): Offers[] | undefined {
    const context = this.contextFor(reviews, own);
    const headers = this.traffic.changingHeaders.names();
    const writes = reviews.flatMap(({ route }) => (context.isWrite(route.samples[0]) ? route : []));
    const isWrittenTo = (route: Route): boolean => {
      const covered = this.coverage.keysCoveredBy(route);
      return writes.some(
        ({ key, template }) => template === route.template || covered.includes(key),
      );
    };
    // In the order of a rule, a long poll would hold up the other responses.
    const open = reviews.filter(
      ({ asPoll, asWrite, own: rule, poll }) =>
        !isSettled(rule) && !this.isTicked(asWrite) && !(poll === 'long' && this.isTicked(asPoll)),
    );
    const groups: RaceGroup[] = this.raceGroups
      .of(open.filter(({ route }) => route.method === 'GET'))
      .concat(
        open.flatMap((each) =>
          each.route.method === 'GET' ? [] : { reviews: [each], overtaken: [] },
        ),
      );

    return budget.map(groups, ({ overtaken, reviews: group }) => {
      const [{ asRead, route }] = group;
      const isPolled = group.some(({ asPoll }) => this.isTicked(asPoll));
      const isWritten = group.some((each) => isWrittenTo(each.route));
      const inputs = [context, isPolled, isWritten, ...group, ...headers];
      return this.offers.get(group[0], inputs, () => {
        group.forEach((each) => budget.spendOn(each.route, REPLAY_LOOKS));
        const subject = new Subject(group, headers, context);
        let findings: Finding[] = asRead ? [asRead] : [];
        if (route.method === 'GET')
          findings = offersForReads(subject, { isPolled, isWritten, overtaken });
        else if (context.isWrite(route.samples[0])) findings = offersForWrites(subject);
        return { subject, findings, isPolled, costs: isPolled ? [] : costsOf(subject, findings) };
      });
    });
  }

  private decide(offers: Offers): Decision | undefined {
    const { choices } = this;
    const { findings, isPolled, subject } = offers;
    const answers = [...findings, ...subject.ignorables].map((each) => choices.stampOf(each));
    return this.decisions.get(offers, answers, () => decide(subject, findings, choices, isPolled));
  }

  /** The rule that keeps `share` away from a route. A poll needs one only where another would match. */
  private exemptionOf({ asPoll, asWrite, own, route }: Review): Decision[] {
    const routes = [route];
    if (this.isTicked(asWrite))
      return [{ routes, fields: { read: false }, reason: 'a GET that writes' }];
    return own && this.isTicked(asPoll)
      ? [{ routes, fields: { skip: true }, reason: 'a poll' }]
      : [];
  }
}
