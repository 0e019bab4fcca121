// These run the code blocks of the manual, whose own specs join the suite.
import '../../README.md';
import '../../docs/recipes.md';
import '../../docs/testing.md';
import {
  $http,
  $httpBackend,
  $httpOnce,
  $injector,
  $interval,
  $mockCrud,
  $rootScope,
  boot,
  digest,
  tick,
} from '../support/app';
import { observe } from '../support/helpers';
import { config } from '../support/modules';

describe('the recipe', () => {
  beforeEach(() => boot('app'));
  function open(controller) {
    const $scope = $rootScope.$new();
    $injector.get('$controller')(controller, { $scope });
    return $scope;
  }

  it("for a view's data retries, and ends with the view", () => {
    $httpBackend.expectGET('/orders').respond(503, '');
    const { orders } = open('Orders');
    $httpBackend.flush();
    $httpBackend.expectGET('/orders').respond(['order']);
    tick(1000);
    $httpBackend.flush();
    expect(orders.value).toEqual(['order']);

    $httpOnce.clear();
    $httpBackend.expectGET('/orders').respond([]);
    open('Orders').$destroy();
    digest();
    expect($http.pendingRequests).toEqual([]);
  });

  it('for a form saves once and shows the refusal', () => {
    const orders = $mockCrud('/orders', { validate: ({ item }) => !item && { item: 'required' } });
    const form = open('OrderForm');
    form.save({});
    $httpBackend.flush();
    expect(form.problems).toEqual({ item: 'required' });
    [1, 2].forEach(() => form.save({ item: 'tea' }));
    $httpBackend.flush();
    expect([form.problems, orders.all()]).toEqual([undefined, [{ id: 1, item: 'tea' }]]);
  });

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

  it('for uploads keeps its limit and goes on past a failure', () => {
    const files = $mockCrud('/files');
    const result = observe($injector.get('uploadAll')(['not a file', {}, {}]));
    digest();
    expect($http.pendingRequests.length).toBe(2);
    $httpBackend.flush();
    expect([result().reason.errors.length, files.all().length]).toEqual([1, 2]);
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

  it('for logout forgets the answers', () => {
    $httpOnce.put('/me', 'Ada');
    $httpBackend.expectDELETE('/session').respond(204, '');
    $injector.get('logOut')();
    $httpBackend.flush();
    expect($httpOnce.peek('/me')).toBeUndefined();
  });
});
