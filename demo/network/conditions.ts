import angular, { type IRootScopeService } from 'angular';
import type {
  DelayRule,
  DelaySetting,
  HttpDelay,
} from 'angularjs-q-utils';

/** A short search matches more, so its response is slower. */
function searchTime({ url }: { url: string }): number {
  const query = new URL(url, location.href).searchParams.get('q');
  return 400 + Math.max(0, 4 - (query ?? '').length) * 500;
}

interface Choices {
  personsDelay: number;
  writesFail: boolean;
}

/** The page's own setting of `$httpDelay`, which the devtools can replace. */
export class NetworkConditions {
  static $inject = ['$httpDelay'];

  private choices: Choices = {
    personsDelay: 2000,
    writesFail: false,
  };
  private rules?: DelaySetting;

  constructor(private $httpDelay: HttpDelay) {
    this.apply({});
  }

  get isReplaced(): boolean {
    return !angular.equals(this.$httpDelay.get(), this.rules);
  }

  get writesFail(): boolean {
    return this.choices.writesFail && !this.isReplaced;
  }

  set writesFail(writesFail: boolean) {
    this.apply({ writesFail });
  }

  get personsDelay(): number {
    return this.choices.personsDelay;
  }

  set personsDelay(personsDelay: number) {
    this.apply({ personsDelay, writesFail: this.writesFail });
  }

  private apply(changed: Partial<Choices>): void {
    this.choices = { ...this.choices, ...changed };
    const { personsDelay, writesFail } = this.choices;
    // #region shown
    const fail = { delay: 1000, failRate: 1 };
    const failing: DelayRule[] = [
      { method: 'PATCH', url: '/book', ...fail },
      { method: 'DELETE', url: '/book', ...fail },
    ];
    // The first rule that matches applies.
    this.$httpDelay.set([
      ...(writesFail ? failing : []),
      { url: /^\/person/, delay: personsDelay },
      { url: '/cities', delay: searchTime },
      { url: '/shop/products', delay: searchTime },
      { delay: 400 },
    ]);
    // #endregion
    this.rules = this.$httpDelay.get();
  }
}

/** The devtools start no digest, so the page would not see that they have set the network. */
export function digestOnSet(
  $delegate: HttpDelay,
  $rootScope: IRootScopeService,
): HttpDelay {
  return {
    ...$delegate,
    set(setting): void {
      $delegate.set(setting);
      $rootScope.$evalAsync();
    },
  };
}
