// These check the guides' whole examples, which add to the module `app`.
import '@uirouter/angularjs';
import './guides.spec';
import {
  $http,
  $httpBackend,
  $httpOnce,
  $injector,
  $interval,
  boot,
  digest,
  tick,
} from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { verifyNoMistake } from '../support/examples';
import { observe } from '../support/helpers';
import { config } from '../support/modules';

describe('the recipe', () => {
  beforeEach(() => boot('app'));
  afterEach(verifyNoMistake);

  it('for a job polls until it is done, or for a minute', () => {
    const jobs = { quick: { done: false }, stuck: { done: false } };
    $httpBackend.whenGET(/jobs/).respond((_, url) => [200, jobs[url.split('/')[2]]]);
    const [quick, stuck] = Object.keys(jobs).map((id) => observe($injector.get('waitForJob')(id)));
    $httpBackend.flush();
    jobs.quick.done = true;
    $interval.flush(1000);
    $httpBackend.flush();
    tick(60000);
    expect([quick().value, stuck().reason.name]).toEqual([{ done: true }, 'TimeoutError']);
  });

  it('for a job sees it end while the tab is in the background', () => {
    spyOnProperty(document, 'hidden').and.returnValue(true);
    $httpBackend.expectGET('/jobs/1').respond({ done: false });
    const job = observe($injector.get('waitForJob')(1));
    $httpBackend.flush();
    $httpBackend.expectGET('/jobs/1').respond({ done: true });
    $interval.flush(1000);
    $httpBackend.flush();
    expect(job()).toEqual({ value: { done: true } });
  });

  it('for a job gives up at once on a 404', () => {
    $httpBackend.expectGET('/jobs/1').respond(404, '');
    const job = observe($injector.get('waitForJob')(1));
    $httpBackend.flush();
    expect(job().reason.status).toBe(404);
  });

  it('for a job goes on past a 503', () => {
    $httpBackend.expectGET('/jobs/1').respond(503, '');
    const job = observe($injector.get('waitForJob')(1));
    $httpBackend.flush();
    $httpBackend.expectGET('/jobs/1').respond({ done: true });
    tick(1000);
    $httpBackend.flush();
    expect(job()).toEqual({ value: { done: true } });
  });

  it('for 401s renews once, and repeats each request once', () => {
    boot(
      'app',
      config('$httpProvider', ({ interceptors }) => interceptors.push('renewOn401')),
    );
    let renewals = 0;
    $httpBackend.whenPOST('/token').respond(() => (renewals++, [200, '']));
    $httpBackend.whenGET(/./).respond((_, url) => [renewals && url !== '/never' ? 200 : 401, 'ok']);
    const results = ['/a', '/b', '/never'].map((url) => observe($httpOnce(url)));
    $httpBackend.flush();
    expect([renewals, results[0](), results[1](), results[2]().reason.status]).toEqual([
      1,
      { value: 'ok' },
      { value: 'ok' },
      401,
    ]);
  });

  describe('for 401s, with a token in the default headers,', () => {
    let sent, results;
    const wire = () => sent().map(({ url, headers }) => `${url} ${headers.Authorization}`);
    beforeEach(() => {
      sent = bootWithManualBackend(
        'app',
        config('$httpProvider', ({ interceptors }) => interceptors.push('renewOn401')),
      );
      $http.defaults.headers.common.Authorization = 'Bearer old';
      results = ['/a', '/late'].map((url) => observe($httpOnce(url)));
    });

    it('repeats with the new token, and renews no second time for a late one', () => {
      sent()[0].answer('', 401);
      sent()[2].answer({ token: 'new' });
      sent()[3].answer('A');
      sent()[1].answer('', 401);
      sent()[4].answer('late');
      expect(wire().slice(2)).toEqual(['/token Bearer old', '/a Bearer new', '/late Bearer new']);
      expect(results.map((read) => read())).toEqual([{ value: 'A' }, { value: 'late' }]);
    });

    it('repeats nothing as the next user', () => {
      sent()[0].answer('', 401);
      digest();
      $http.defaults.headers.common.Authorization = 'Bearer other';
      sent()[2].answer({ token: 'new' });
      sent()[1].answer('', 401);
      expect([results.map((read) => read().reason.status), sent().length]).toEqual([[401, 401], 3]);
      expect($http.defaults.headers.common.Authorization).toBe('Bearer other');
    });

    it('does not bring back the token of a user who has logged out', () => {
      sent()[0].answer('', 401);
      sent()[2].answer({ token: 'new' });
      sent()[3].answer('A');
      $injector.get('session').logOut();
      sent()[4].answer('');
      sent()[1].answer('', 401);
      expect([results[1]().reason.status, sent().length]).toEqual([401, 5]);
      expect($http.defaults.headers.common.Authorization).toBeUndefined();
    });
  });

  it('for logging in and out keeps users apart', () => {
    const sent = bootWithManualBackend('app');
    const session = $injector.get('session');
    const answer = (body) => (sent().at(-1).answer(body), digest());
    const seen = [1, 2].map((id) => {
      session.logIn({});
      answer({ id });
      const inbox = observe($httpOnce('/inbox'));
      answer(`of ${id}`);
      return inbox().value;
    });
    session.logOut();
    answer('');
    expect([seen, $httpOnce.stats().size]).toEqual([['of 1', 'of 2'], 0]);
  });

  it('for logging in keeps the data of a user who logs in again', () => {
    const sent = bootWithManualBackend('app');
    const logIn = () => ($injector.get('session').logIn({}), sent().at(-1).answer({ id: 1 }));
    logIn();
    $httpOnce.put('/inbox', 'mail');
    logIn();
    expect($httpOnce.peek('/inbox')).toBe('mail');
  });

  for (const [next, state] of [
    ['other', 'aborted'],
    ['home', 'aborted'],
    ['report', 'open'],
  ]) {
    it(`for UI-Router leaves the request ${state} when the user goes to ${next}`, () => {
      const states = [
        '$stateProvider',
        'reportState',
        (provider, report) => void provider.state(report).state('home', {}).state('other', {}),
      ];
      const sent = bootWithManualBackend('app', 'ui.router', states);
      const $state = $injector.get('$state');
      $state.defaultErrorHandler(angular.noop);
      ['home', 'report', next].forEach((name) => observe($state.go(name))());
      expect(sent().map((request) => request.state)).toEqual([state]);
      sent()[0].answer('');
      digest();
      expect($state.current.name).toBe(next);
    });
  }

  it('for logout forgets the answers', () => {
    const session = $injector.get('session');
    $httpOnce.put('/me', 'Ada');
    $httpBackend.expectDELETE('/session').respond(204, '');
    session.logOut();
    $httpBackend.flush();
    expect($httpOnce.peek('/me')).toBeUndefined();
  });
});
