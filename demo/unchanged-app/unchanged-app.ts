import angular, {
  type IAugmentedJQuery,
  type IComponentOptions,
} from 'angular';
import type { HttpOnce, QUtils } from 'angularjs-q-utils';
import screenTemplate from './old-screen.html';
import screenSource from './old-screen.ts?shown';
import type { RuleChanges } from './rule-changes';
import { type Path, PATHS, type ShopServer } from './shop-server';
import template from './unchanged-app.html';
import shareSource from './unchanged-app.ts?shown';

/** What a visitor does, and how many ms pass before the next step. */
type Step = [act: () => void, pause: number];

/** The requests that reached the server under one set of rules. */
interface Column {
  heading: string;
  sent?: Partial<Record<Path, number>>;
}

class UnchangedAppController {
  static $inject = [
    'RuleChanges',
    'ShopServer',
    '$element',
    '$httpOnce',
    '$qUtils',
  ];

  source = `${shareSource}\n\n${screenSource}`;
  isShared = false;
  /** A new number builds the screen anew, as a route would. */
  opening = 0;
  paths = PATHS;
  playVisit;
  private withoutShare: Column = { heading: 'Without share' };
  private withShare: Column = { heading: 'With share' };
  private inTrial: Column = { heading: 'Devtools’ trial' };
  /** What the switch has set. Any other rules are the trial's. */
  private ownRules: unknown = false;

  constructor(
    private ruleChanges: RuleChanges,
    private server: ShopServer,
    private $element: IAugmentedJQuery,
    private $httpOnce: HttpOnce,
    $qUtils: QUtils,
  ) {
    server.onRequest = (path): void => {
      const sent = (this.column.sent ??= {});
      sent[path] = (sent[path] ?? 0) + 1;
    };
    const steps: Step[] = [
      [() => this.startAnew(), 2200],
      [() => this.find('.open').click(), 800],
      [() => this.type('t'), 150],
      [() => this.type('te'), 150],
      [() => this.type('tea'), 1700],
      [() => this.find('.order').click(), 120],
      [() => this.find('.order').click(), 500],
    ];
    this.playVisit = $qUtils.latest((_: void, { canceled }) =>
      $qUtils.map(
        steps,
        ([act, pause]) => {
          act();
          return $qUtils.delay(pause);
        },
        { concurrency: 1, cancelOn: canceled },
      ),
    );
  }

  switchShare(): void {
    const { $httpOnce } = this;
    if (this.isShared) {
      // #region shown
      // The share block: all that the switch adds.
      $httpOnce.share([
        // Only the newest search is shown.
        { path: '/shop/products', latest: true },
        // A request for each row becomes one.
        {
          path: '/shop/customers/:id',
          batch: {
            url: (ids) =>
              `/shop/customers?id=${ids.join('&id=')}`,
          },
        },
        // A double click orders once.
        {
          path: '/shop/orders',
          method: 'POST',
          exclusive: true,
        },
        // Equal GETs are joined, failures retried.
        {
          path: '/shop/*',
          retry: { retries: 2, minTimeout: 200 },
        },
      ]);
      // #endregion
    } else {
      $httpOnce.share(false);
    }
    this.ownRules = this.ruleChanges.rules;
    this.playVisit();
  }

  get columns(): Column[] {
    const columns = [this.withoutShare, this.withShare];
    return this.inTrial.sent
      ? [...columns, this.inTrial]
      : columns;
  }

  open(): void {
    this.opening++;
  }

  total({ sent = {} }: Column): number {
    return PATHS.reduce(
      (sum, path) => sum + (sent[path] ?? 0),
      0,
    );
  }

  private get column(): Column {
    if (!angular.equals(this.ruleChanges.rules, this.ownRules))
      return this.inTrial;
    return this.isShared ? this.withShare : this.withoutShare;
  }

  private startAnew(): void {
    this.ruleChanges.startVisit();
    // The trial's rules may cache.
    this.$httpOnce.invalidate('/shop');
    this.server.reset();
    this.column.sent = {};
    this.open();
  }

  private type(text: string): void {
    const input = this.find('[type=search]') as HTMLInputElement;
    input.value = text;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  }

  /** A visit uses the page's controls, so that the devtools take its requests for a user's. */
  private find(selector: string): HTMLElement {
    return this.$element[0].querySelector(selector)!;
  }
}

export const oldScreen: IComponentOptions = {
  template: screenTemplate,
};

export const unchangedAppPanel: IComponentOptions = {
  template,
  controller: UnchangedAppController,
};
