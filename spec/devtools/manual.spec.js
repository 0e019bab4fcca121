import examples from '../../docs/devtools.md?examples';
import { $httpDelay, boot } from '../support/app';
import { describeExamples } from '../support/examples';
import { duplicate, poll, race, rulesIn } from './findings';
import { bootDevtools, bootOnNgMock, mount, mountOn, useDevtools } from './panel';

describe('the devtools’ manual', () => {
  useDevtools();

  describeExamples('devtools.md', examples, {
    Devtools(run) {
      // The name `app` belongs to the recipes, so the example gets an empty module in its place.
      const module = (name, requires) =>
        angular.module(
          name,
          requires.map((each) => (each === 'app' ? angular.noop : each)),
        );
      boot(run({ angular: { module } }).name);
      const panel = mount('<q-utils-devtools></q-utils-devtools>');
      expect(panel.shown('button').map(({ className }) => className)).toEqual(['launcher']);
    },
    Findings(run) {
      let documented;
      run({ app: { config: (block) => block.at(-1)({ share: (rules) => (documented = rules) }) } });
      bootDevtools();
      duplicate('/api/orders/7');
      poll('/api/orders/status');
      race('/api/search');
      expect(rulesIn(mountOn('Findings').shown('pre')[0].textContent)).toEqual(documented);
    },
    Network(run) {
      bootOnNgMock();
      run();
      const documented = $httpDelay.get();
      $httpDelay.reset();
      const panel = mountOn('Network');
      panel.slide('Delay', 400);
      panel.slide('Jitter', 200);
      panel.slide('Failure rate', 25);
      expect($httpDelay.get()).toEqual(documented);
    },
  });
});
