import angular, {
  type IAugmentedJQuery,
  type IComponentOptions,
} from 'angular';
import type { HttpOnce, QUtils } from 'angularjs-q-utils';
import screenTemplate from './old-screen.html';
import screenSource from './old-screen.ts?shown';
import type { Counts, ShopServer } from './shop-server';
import template from './unchanged-app.html';
import shareSource from './unchanged-app.ts?shown';

/** What a visitor does, and how many ms pass before the next step. */
type Step = [act: () => void, pause: number];

class UnchangedAppController {
  static $inject = [
    'ShopServer',
    '$element',
    '$httpOnce',
    '$qUtils',
  ];

  source = `${shareSource}\n\n${screenSource}`;
  isShared = false;
  /** A new number builds the screen anew, as a route would. */
  opening = 0;
  /** The requests that reached the server, by whether `share` was on. */
  sent: { without?: Counts; with?: Counts } = {};
  playVisit;

  constructor(
    private server: ShopServer,
    private $element: IAugmentedJQuery,
    private $httpOnce: HttpOnce,
    $qUtils: QUtils,
  ) {
    const steps: Step[] = [
      [() => this.startAnew(), 2200],
      [() => this.find('.open').click(), 800],
      [() => this.type('t'), 150],
      [() => this.type('te'), 150],
      [() => this.type('tea'), 1700],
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
        { url: '/shop/products', inOrder: true },
        {
          url: '/shop',
          ttl: 10000,
          retry: { retries: 2, minTimeout: 200 },
        },
      ]);
      // #endregion
    } else {
      $httpOnce.share(false);
    }
    this.playVisit();
  }

  open(): void {
    this.sent[this.column] ??= this.server.countAnew();
    this.opening++;
  }

  total(counts: Counts): number {
    return counts.account + counts.stock + counts.products;
  }

  private get column(): 'with' | 'without' {
    return this.isShared ? 'with' : 'without';
  }

  private startAnew(): void {
    this.$httpOnce.invalidate('/shop');
    this.sent[this.column] = undefined;
    this.open();
  }

  private type(text: string): void {
    angular
      .element(this.find('[type=search]'))
      .val(text)
      .triggerHandler('input');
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
