import fc from 'fast-check';
import { $httpOnce, $query, abandon, digest, verifyAndClose } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { ensure, ensureEqual, expectToHold } from './schedule';

const PAGE = 2;
const ROWS = 8;
/** A fetch in flight, a fetch that is dropped and the fetch that counts, of up to three pages each. */
const MOST_ROUND_TRIPS = 9;

/** What a socket does when it hears that the server has changed the first row. */
const TRAFFIC = {
  invalidate: () => $httpOnce.invalidate('/rows'),
  update: (rows) =>
    $query.commit((show) => show.update('/rows', (list) => [rows[0], ...list.slice(1)])),
  patch: (rows) => $query.commit((show) => show.patch('/rows', rows[0])),
  merge: (rows) => $query.commit((show) => show.merge('/rows', { id: 0 }, rows[0])),
};

function play({ traffic, period, latency, startAt, wishes, isPaged, viewCount }) {
  const sent = bootWithManualBackend('qUtils.query');
  const rows = Array.from({ length: ROWS }, (_, id) => ({ id, version: 0 }));
  const next = ({ data }, count) => data.length === PAGE && { page: count + 1 };
  const views = Array.from({ length: viewCount }, () =>
    isPaged ? $query.pages({ url: '/rows', params: { page: 1 } }, { next }) : $query('/rows'),
  );
  const shownVersions = views.map(() => 0);
  const open = () => sent().filter(({ state }) => state === 'open');
  let now = 0;

  function read(url) {
    const page = url.split('page=')[1];
    return JSON.stringify(page ? rows.slice((page - 1) * PAGE, page * PAGE) : rows);
  }

  /** The server reads when a request is sent, which makes its response as old as it can be. */
  function step(hasTraffic) {
    for (const request of open()) request.due ??= { at: now + latency, body: read(request.url) };
    now++;
    if (hasTraffic && now % period === 0) {
      rows[0] = { id: 0, version: rows[0].version + 1 };
      TRAFFIC[traffic[(now / period) % traffic.length]](rows);
    }
    for (const request of open()) if (request.due?.at <= now) request.answer(request.due.body);
    digest();
    views.forEach(({ value }, index) => {
      const version = value?.[0].version ?? 0;
      ensure(version >= shownVersions[index], 'a view went back to older data');
      shownVersions[index] = version;
    });
  }

  while (open().length) step(false);
  for (let left = startAt; left > 0; left--) step(true);
  const [view] = views;
  for (const wish of wishes) {
    const { length } = view.value;
    const { version } = rows[0];
    const isMore = isPaged && wish === 'loadMore';
    let value;
    (isMore ? view.loadMore() : view.refresh()).then((result) => (value = result));
    for (let left = MOST_ROUND_TRIPS * (latency + 1); left > 0 && !value; left--) step(true);
    ensure(value, `${wish} has not ended`);
    if (isMore) ensureEqual(value.length, length + PAGE, 'the rows after loadMore');
    else ensure(value[0].version >= version, 'refresh ended with data from before it');
  }
  while (open().length) step(false);
  views.forEach(({ value }) => ensureEqual(value, rows.slice(0, value.length), 'the last value'));
  views.forEach((each) => each.stop());
  verifyAndClose();
}

describe('random schedules', () => {
  it('of steady traffic let refresh() and loadMore() end within a few round trips', () => {
    const schedule = fc.record({
      traffic: fc.array(fc.constantFrom(...Object.keys(TRAFFIC)), { minLength: 1, maxLength: 3 }),
      period: fc.integer({ min: 1, max: 4 }),
      latency: fc.integer({ min: 1, max: 5 }),
      startAt: fc.nat(6),
      wishes: fc.array(fc.constantFrom('refresh', 'loadMore'), { minLength: 1, maxLength: 2 }),
      isPaged: fc.boolean(),
      viewCount: fc.integer({ min: 1, max: 2 }),
    });
    expectToHold(fc.property(schedule, play).afterEach(abandon));
  });
});
