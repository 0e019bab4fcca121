import {
  $http,
  $httpBackend,
  $httpDelay,
  $httpOnce,
  $mockCrud,
  $query,
  boot,
  digest,
  logged,
  setClockBack,
  tick,
} from '../support/app';
import { observe } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  fire,
  live,
  pass,
  person,
  renaming,
  scope,
} from '../support/live';
import { intercepting, invalidatingOnWrite, withValue } from '../support/modules';
import { bootDevtools, bootOnNgMock, mount, mountOn, painted, useDevtools } from './panel';

describe('the devtools’ requests', () => {
  useDevtools();

  function get(url, status = 200, ms = 0) {
    observe($http.get(url))();
    tick(ms);
    answer(url, {}, status);
  }

  it('mark a retry as a repeat', async () => {
    const panel = mount();
    live('/flaky', { retry: 1 });
    answer('/flaky', '', 503);
    tick(5000);
    answer('/flaky', []);
    expect(await panel.texts('.sharing')).toEqual([
      '1 caller · first use · repeat',
      '1 caller · first use',
    ]);
  });

  it('are the view that it opens on, and start before the element does', async () => {
    get('/early', 200, 120);
    const panel = mount();
    observe($http.post('/late', {}, { params: { a: 1 } }));
    expect(await panel.texts('[aria-selected=true]')).toEqual(['Requests']);
    expect(await panel.texts('.url')).toEqual(['POST /late?a=1', 'GET /early']);
    expect(await panel.texts('.status')).toEqual(['waiting', '200']);
    tick(30);
    answer('POST /late?a=1', {}, 422);
    expect(await panel.texts('.status')).toEqual(['422', '200']);
    expect(await panel.texts('.duration')).toEqual(['30 ms', '120 ms']);
    expect(await panel.texts('time')).toContain(new Date(Date.now()).toTimeString().slice(0, 8));
  });

  it('include those of a run block', async () => {
    bootDevtools(() => ['$http', (http) => http.get('/at-start')]);
    answer('/at-start', {});
    expect(await mount().texts('.url')).toEqual(['GET /at-start']);
  });

  it('show what was really sent and answered, whatever interceptors make of it', async () => {
    bootDevtools(
      intercepting({
        request: (config) => ({ ...config, url: `/api${config.url}` }),
        responseError: () => 'fine',
      }),
    );
    $http.get('/a');
    answer('/api/a', {}, 500);
    expect(await mount().texts('.url, .status')).toEqual(['GET /api/a', '500']);
  });

  it('count the callers as they join, and the hits', async () => {
    const panel = mount();
    $httpOnce('/a');
    expect(await panel.texts('.counts, .sharing')).toEqual(['1 sent · 0 hits', '1 caller']);
    live('/a');
    expect(await panel.texts('.counts, .sharing')).toEqual(['1 sent · 1 hit', '2 callers']);
    answer('/a', []);
    await painted();
    $httpOnce('/a');
    expect(await panel.texts('.counts, .sharing')).toEqual(['1 sent · 2 hits', '2 callers']);
  });

  it('say why a live query sent each', async () => {
    const query = answered('/a', [], { ttl: 0, interval: 1000 });
    for (const cause of [
      () => $httpOnce.invalidate('/a'),
      () => fire('focus'),
      () => fire('online'),
      () => pass(1000),
      () => query.refresh(),
    ]) {
      cause();
      answer('/a', []);
    }
    expect((await mount().texts('.sharing')).reverse()).toEqual(
      ['first use', 'invalidation', 'focus', 'reconnect', 'interval', 'refresh'].map(
        (cause) => `1 caller · ${cause}`,
      ),
    );
  });

  describe('name the cause of an invalidation:', () => {
    async function causes() {
      asked().forEach((url) => answer(url, []));
      return mount().texts('.cause');
    }

    it('the write of a mutation', async () => {
      answered('/persons', [person(1)]);
      renaming()(person(1, 'Ada'));
      answer('PATCH /persons/1', {});
      expect(await causes()).toEqual(['caused by PATCH /persons/1']);
    });

    it('a plain write, without its secrets', async () => {
      const url = 'https://ada:hush@example.test/a';
      bootDevtools(invalidatingOnWrite);
      answered(url, []);
      $http.post(`${url}?token=hush`);
      answer(`POST ${url}?token=hush`, {});
      expect(await causes()).toEqual(['caused by POST https://•••@example.test/a?token=•••']);
    });

    it('what invalidate was given', async () => {
      answered('/a/1', []);
      $httpOnce.invalidate('/a');
      expect(await causes()).toEqual(['caused by /a']);
    });

    it('the panel’s own button', async () => {
      answered('/a', []);
      mountOn('Cache').click('Invalidate /a');
      expect(await causes()).toEqual(['caused by the devtools']);
    });
  });

  it('say so for the request of a load, and for a further page', async () => {
    live('/name', { load: () => $http.post('/search') });
    answer('POST /search', []);
    const pages = $query.pages('/p', { next: () => ({ page: 2 }), cancelOn: scope });
    answer('/p', []);
    pages.loadMore();
    answer('/p?page=2', []);
    expect(await mount().texts('.sharing')).toEqual([
      '1 caller · next page',
      '1 caller · first use',
      '1 caller · first use',
    ]);
  });

  it('have a row for each retry', async () => {
    $httpOnce('/a', { retry: 1 });
    answer('/a', {}, 503);
    tick(1000);
    answer('/a', {});
    expect(await mount().texts('.status')).toEqual(['200', '503']);
  });

  it('tell a failure of the network, an abort and a timeout apart', async () => {
    bootOnNgMock();
    $httpDelay.set({ failRate: 1, delay: 50 });
    const query = $query('/left');
    digest();
    query.stop();
    observe($http.get('/lost'));
    observe($http.get('/slow', { timeout: 10 }))();
    tick(50);
    expect(await mount().texts('.status')).toEqual(['timed out', 'failed', 'aborted']);
  });

  it('mark a failure that $httpDelay made up, and no other', async () => {
    bootOnNgMock();
    $httpDelay.set([{ url: '/made-up', failRate: 1, status: 503 }, { delay: 10 }]);
    $httpBackend.whenGET('/real').respond(503, '');
    ['/made-up', '/real'].forEach((url) => observe($http.get(url)));
    $httpBackend.flush();
    tick(10);
    expect(await mount().texts('.status, .sharing')).toEqual([
      '503',
      '',
      '503',
      'made up by $httpDelay',
    ]);
  });

  it('include those that share saved', async () => {
    $httpOnce.share({ ttl: 1000 });
    const panel = mount();
    $http.get('/a');
    get('/a');
    $http.get('/a');
    expect(await panel.texts('.status')).toEqual(['cached', 'joined', '200']);
    expect(await panel.texts('.counts, .sharing')).toEqual([
      '1 sent · 2 hits · 2 saved by share',
      'saved by share',
      'saved by share',
      '2 callers',
    ]);
  });

  describe('are filtered by', () => {
    Object.entries({
      API: ['GET /api/b?token=•••', 'GET /api/a'],
      '-.html': ['GET /api/b?token=•••', 'GET /api/a'],
      'api -token': ['GET /api/a'],
      hush: ['No URL matches.'],
    }).forEach(([text, shown]) =>
      it(text, async () => {
        const panel = mount();
        get('/api/a');
        panel.filter(text);
        ['/list.html', '/api/b?token=hush'].forEach((url) => get(url));
        expect(await panel.texts('.url, .note')).toEqual(shown);
      }),
    );
  });

  it('keep the latest 200, until the history is cleared', async () => {
    const panel = mount();
    for (let id = 1; id <= 205; id++) get(`/${id}`);
    $httpOnce.put('/hit', 1);
    $httpOnce('/hit');
    const urls = await panel.texts('.url');
    expect([urls.length, urls[0], urls.at(-1)]).toEqual([200, 'GET /205', 'GET /6']);
    expect(await panel.texts('.counts, .note')).toEqual([
      '205 sent · 1 hit',
      'Only the latest 200 are kept.',
    ]);
    panel.click('Clear history');
    expect(await panel.texts('.counts, .note, li')).toEqual([
      '0 sent · 0 hits',
      'No requests yet.',
    ]);
  });

  describe('on the time axis', () => {
    async function bars(panel) {
      await painted();
      return panel.shown('.bar').map(({ style }) => `${style.left} ${style.width}`);
    }

    it('share it until there is a pause', async () => {
      get('/a', 200, 500);
      get('/b', 200, 1500);
      tick(1501);
      get('/c', 200, 100);
      expect(await bars(mount())).toEqual(['0% 10%', '25% 75%', '0% 25%']);
    });

    it('grow while they wait, and a long poll does not keep the axis', async () => {
      const panel = mount();
      $http.get('/poll');
      await painted();
      tick(400);
      jasmine.clock().tick(100);
      expect(await bars(panel)).toEqual(['0% 40%']);
      tick(60000);
      get('/a', 200, 100);
      expect(await bars(panel)).toEqual(['0% 10%', '0% 100%']);
      expect(await panel.texts('.duration')).toEqual(['100 ms', '1 min']);
      answer('/poll', {});
    });

    it('take no less than no time when the clock is set back', async () => {
      observe($http.get('/a'))();
      setClockBack(500);
      answer('/a', {});
      expect(await mount().texts('.duration')).toEqual(['0 ms']);
    });
  });

  describe('hide credentials in', () => {
    Object.entries({
      'https://ada:p@ss@example.test/a@b': 'https://•••@example.test/a@b',
      '//token@example.test?to=a@b': '//•••@example.test?to=a@b',
      '/a?access_token=1&q=2&apiKey=3#id_token=4':
        '/a?access_token=•••&q=2&apiKey=•••#id_token=•••',
      '/a?user%5Bpassword%5D=1&X-Amz-Signature=2': '/a?user%5Bpassword%5D=•••&X-Amz-Signature=•••',
      '/a;jsessionid=1': '/a;jsessionid=•••',
      '/a?next=%2Fb%3Ftoken%3D1&via=ftp://a:b@c': '/a?next=•••&via=•••',
      '/a?author=1&keyword=2&design=100%&key=3': '/a?author=1&keyword=2&design=100%&key=•••',
    }).forEach(([url, shown]) =>
      it(url, async () => {
        get(url);
        const panel = mount();
        expect(await panel.texts('.url')).toEqual([`GET ${shown}`]);
        expect(panel.shown('.url')[0].title).toBe(shown);
      }),
    );
  });

  it('cut a very long URL', async () => {
    get(`/${'x'.repeat(1e6)}`);
    expect(await mount().texts('.url')).toEqual([`GET /${'x'.repeat(1999)}…`]);
  });

  describe('over a mock', () => {
    it('are seen with ngMock, whose checks stay true', async () => {
      boot('qUtils.devtools');
      const panel = mount();
      $httpBackend.expectGET('/a').respond(201, '');
      $http.get('/a');
      expect(await panel.texts('.status')).toEqual(['waiting']);
      expect(() => $httpBackend.verifyNoOutstandingRequest()).toThrowError(/Unflushed/);
      $httpBackend.flush();
      expect(await panel.texts('.status')).toEqual(['201']);
    });

    it('are seen with ngMockE2E', async () => {
      boot('ngMockE2E', 'qUtils.devtools');
      $mockCrud('/persons', { data: [{ id: 1 }] });
      $http.get('/persons/1');
      digest();
      tick();
      expect(await mount().texts('.url, .status')).toEqual(['GET /persons/1', '200']);
    });

    it('fail when the mock does not expect them', async () => {
      boot('qUtils.devtools');
      const outcome = observe($http.get('/stray'))();
      logged.length = 0;
      expect(outcome.reason.message).toContain('Unexpected request');
      expect(await mount().texts('.status')).toEqual(['failed']);
    });

    it('say that they cannot be seen through a stub of $http', async () => {
      boot('qUtils.devtools', withValue('$http', { defaults: {} }));
      expect(await mount().texts('.note')).toEqual([jasmine.stringMatching(/^No request can be/)]);
    });
  });
});
