import { measureFullFindings, races as devtoolsRaces } from './devtools.mjs';
import { workloads } from './growth.mjs';
import { measureHeap } from './heap.mjs';
import { compare, quartiles, ratios } from './measure.mjs';
import { mockSizes, mockWorkloads } from './mock.mjs';
import { races } from './peers.mjs';
import { races as persistRaces } from './persist.mjs';
import { queryCounts, queryWorkloads, writeCounts, writeWorkloads } from './query-growth.mjs';
import { races as queryRaces } from './query.mjs';
import { races as queueRaces } from './queue.mjs';
import { races as shareRaces, shareGrowth } from './share.mjs';

const SIZES = [10000, 100000, 1000000];

// ngMock's `$log` keeps its messages to itself, and a warning must reach the runner to fail it.
angular.module('ngMock').run(['$log', ($log) => void ($log.warn = console.warn)]);

const round = (number) => Number(number.toPrecision(3));
const median = (numbers) => quartiles(numbers)[1];

function show(numbers) {
  const [low, middle, high] = quartiles(numbers).map(round);
  return `${middle} (${low}–${high})`;
}

/** Each section gives the rows of a table. A row whose `met` is `false` missed its target. */
window.sections = {
  async peers(only) {
    const rows = [];
    for (const [work, { sides, targets }] of Object.entries({
      ...races,
      ...shareRaces,
      ...queueRaces,
      ...queryRaces,
      ...persistRaces,
      ...devtoolsRaces,
    })) {
      if (!work.includes(only)) continue;
      const times = await compare(await sides(), 21);
      for (const [side, time] of Object.entries(times)) {
        const ratio = ratios(time, times.ours);
        const target = targets[side];
        rows.push({
          work,
          side,
          ns: show(time),
          ratio: show(ratio),
          ...(target && { target, met: median(ratio) >= target }),
        });
      }
    }
    return rows;
  },

  async growth(only, loads = workloads, sizes = SIZES, firstJudged = 1) {
    const rows = [];
    for (const [work, setUp] of Object.entries(loads)) {
      if (!work.includes(only)) continue;
      const sides = sizes.map((size) => [size, { items: size, expected: size, run: setUp(size) }]);
      const times = await compare(Object.fromEntries(sides), 5);
      sizes.slice(1).forEach((size, index) => {
        const ratio = ratios(times[size], times[sizes[index]]);
        rows.push({
          work,
          size,
          'ns at the size before': show(times[sizes[index]]),
          ns: show(times[size]),
          ratio: show(ratio),
          // The first step leaves V8's young generation, which costs bare `$q.all` as much.
          ...(index >= firstJudged && !work.includes('reference') && { met: median(ratio) <= 2 }),
        });
      });
    }
    return rows;
  },

  mock: (only) => window.sections.growth(only, mockWorkloads, mockSizes),

  queries: (only) => window.sections.growth(only, queryWorkloads, queryCounts, 0),

  writes: (only) => window.sections.growth(only, writeWorkloads, writeCounts, 0),

  async share(only) {
    const rows = [];
    for (const { workloads, sizes } of shareGrowth)
      rows.push(...(await window.sections.growth(only, workloads, sizes, 0)));
    return rows;
  },

  async findings() {
    const times = await measureFullFindings();
    return Object.entries(times).map(([work, ms]) => ({ work, ms: show(ms) }));
  },

  async heap() {
    return Object.entries(await measureHeap()).map(([work, [bytes, limit]]) => ({
      work,
      'kB kept': Math.round(bytes / 1000),
      'kB allowed': limit / 1000,
      met: bytes < limit,
    }));
  },
};
