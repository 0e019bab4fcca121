import type { DelayRule, HttpDelay } from 'angularjs-q-utils';

/** A short search matches more, so its answer is slower. */
function searchTime(url: string): number {
  const query = new URL(url, location.href).searchParams.get('q');
  return Math.max(0, 4 - (query ?? '').length) * 500;
}

export class NetworkConditions {
  static $inject = ['$httpDelay'];

  delay = 400;
  jitter = 0;
  failurePercent = 0;
  offline = false;
  personsDelay = 2000;
  writesFail = false;

  constructor(private $httpDelay: HttpDelay) {
    this.apply();
  }

  apply(): void {
    // #region shown
    const { delay, jitter, personsDelay } = this;
    const failRate = this.offline ? 1 : this.failurePercent / 100;
    const rule = (ms: number): DelayRule => ({
      delay: [ms, ms + jitter],
      failRate,
    });
    const failing = this.writesFail ? ['PUT', 'DELETE'] : [];
    this.$httpDelay.set([
      ...failing.map((method) => ({
        method,
        url: '/book',
        delay: 1000,
        failRate: 1,
      })),
      { url: /^\/person/, ...rule(personsDelay) },
      {
        url: '/cities',
        delay: ({ url }) =>
          delay + searchTime(url) + Math.random() * jitter,
        failRate,
      },
      rule(delay),
    ]);
    // #endregion
  }
}
