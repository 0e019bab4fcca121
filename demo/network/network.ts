import type { IComponentOptions, IScope } from 'angular';
import type { HttpOnce, Poll, QUtils } from 'angularjs-q-utils';
import type { NetworkConditions } from './conditions';
import source from './conditions.ts?shown';
import type { LoggedRequest, NetworkLog } from './log';
import template from './network.html';

const SHORTEST_AXIS_MS = 2500;

class NetworkController {
  static $inject = [
    'NetworkLog',
    'NetworkConditions',
    '$httpOnce',
    '$qUtils',
    '$scope',
  ];

  source = source;
  controlsOpen = matchMedia('(min-width: 900px)').matches;
  /** Steady through a digest, which `Date.now()` is not. */
  private now = 0;

  constructor(
    readonly log: NetworkLog,
    readonly conditions: NetworkConditions,
    private $httpOnce: HttpOnce,
    $qUtils: QUtils,
    $scope: IScope,
  ) {
    let clock: Poll<number> | undefined;
    const tick = (): number => (this.now = Date.now());
    $scope.$watch(
      () => log.burst.open > 0,
      (busy) => {
        clock?.stop();
        if (busy) clock = $qUtils.poll(tick, { interval: 80 });
      },
    );
  }

  get saved(): number {
    const { log } = this;
    const sharedSent =
      log.sentTo('colors') + log.sentTo('account');
    return (
      this.$httpOnce.stats().hits + log.sharedCalls - sharedSent
    );
  }

  duration({ start, end = this.now }: LoggedRequest): number {
    return Math.max(0, end - start);
  }

  bar(request: LoggedRequest): Record<string, string> {
    const { start, end, open } = request.burst;
    const axis = Math.max(
      SHORTEST_AXIS_MS,
      end - start,
      open ? this.now - start : 0,
    );
    const share = (ms: number): string => `${(100 * ms) / axis}%`;
    return {
      left: share(request.start - start),
      width: share(this.duration(request)),
    };
  }

  label({ state, status = -1 }: LoggedRequest): string {
    if (state === 'pending') return 'waiting';
    if (state === 'aborted') return '⊘ aborted';
    if (state === 'done') return String(status);
    return `✕ ${status > 0 ? status : 'failed'}`;
  }
}

export const networkPanel: IComponentOptions = {
  template,
  controller: NetworkController,
};
