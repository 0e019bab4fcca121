import type { DelayRule, HttpDelay } from 'angularjs-q-utils';

/** A short search matches more, so its response is slower. */
function searchTime({ url }: { url: string }): number {
  const query = new URL(url, location.href).searchParams.get('q');
  return 400 + Math.max(0, 4 - (query ?? '').length) * 500;
}

export class NetworkConditions {
  static $inject = ['$httpDelay'];

  personsDelay = 2000;
  writesFail = false;

  constructor(private $httpDelay: HttpDelay) {
    this.apply();
  }

  apply(): void {
    // #region shown
    const fail = { delay: 1000, failRate: 1 };
    const failing: DelayRule[] = [
      { method: 'PUT', url: '/book', ...fail },
      { method: 'DELETE', url: '/book', ...fail },
    ];
    // The first rule that matches applies.
    this.$httpDelay.set([
      ...(this.writesFail ? failing : []),
      { url: /^\/person/, delay: this.personsDelay },
      { url: '/cities', delay: searchTime },
      { url: '/shop/products', delay: searchTime },
      { delay: 400 },
    ]);
    // #endregion
  }
}
