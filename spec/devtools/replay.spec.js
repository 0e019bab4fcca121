import fc from 'fast-check';
import { $http, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { open, sent } from '../support/live';
import { click, openFindings } from './findings';
import { bootDevtools, painted, useDevtools } from './panel';

const PATHS = ['/me', '/tags', '/tags?page=2', '/users/1', '/users/2', '/users/status'];
const ROWS = [1, 2, 3, 4, 5, 6].map((id) => `/rows/${id}`);

const STEP = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({ get: fc.array(fc.constantFrom(...PATHS), { maxLength: 4 }) }),
  },
  fc.constant({ get: ROWS }),
  fc.record({ post: fc.constantFrom('/log', '/tags/new') }),
  fc.record({ change: fc.constantFrom('/me', '/tags') }),
);
/** Each step with the ms before it. Its responses come before the next step. */
const WALK = fc.array(fc.tuple(fc.constantFrom(60, 300, 900, 4000, 20000), STEP), {
  minLength: 8,
  maxLength: 25,
});

/** Returns what the callers got, and how many requests reached the server. */
function play(walk) {
  const versions = {};
  const outcomes = [];
  function bodyOf(url) {
    const [path, query] = url.split('?');
    if (path === '/rows') return query.match(/\d/g).map((id) => bodyOf(`/rows/${id}`));
    return { id: url.split('/').pop(), version: versions[path] };
  }
  for (const [wait, { change, get = [], post }] of walk) {
    tick(wait);
    click();
    if (change) versions[change] = outcomes.length;
    if (post) observe($http.post(post));
    outcomes.push(...get.map((url) => observe($http.get(url))));
    open().forEach((request) => request.answer(JSON.stringify(bodyOf(request.url))));
    digest();
  }
  return { data: outcomes.map((outcome) => outcome().value?.data), sent: sent().length };
}

describe('the devtools’ replay', () => {
  useDevtools();

  Object.entries({
    'as it first appears': [],
    'with all ticked': ['Repeat', 'A request for each row'],
  }).forEach(([what, kinds]) =>
    it(`says exactly what the block saves ${what}, and that block changes no data`, async () => {
      let savedInAll = 0;
      const property = fc.asyncProperty(WALK, async (walk) => {
        bootDevtools();
        const before = play(walk);
        const panel = await openFindings().flip(...kinds);
        const code = (await panel.code()) ?? '';
        const [total = '0'] = await panel.texts('.total');
        const said = Number(/\d+/.exec(total)[0]);
        angular.element(panel.host).remove();
        await painted();

        bootDevtools(['$httpOnceProvider', new Function('$httpOnceProvider', code)]);
        const after = play(walk);
        savedInAll += said;
        return angular.equals(after, { data: before.data, sent: before.sent - said });
      });
      await fc.assert(property, { seed: 28, numRuns: 30 });
      expect(savedInAll).toBeGreaterThan(30);
    }, 30000),
  );
});
