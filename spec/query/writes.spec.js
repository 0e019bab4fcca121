import {
  $http,
  $httpOnce,
  $injector,
  $mutation,
  $q,
  $resource,
  $timeout,
  digest,
  tick,
} from '../support/app';
import { expectBadArgument, manualTask, observe, throwing } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  live,
  names,
  person,
  persons,
  renaming,
  sent,
  useLiveApp,
} from '../support/live';
import { intercepting, invalidatingOnWrite } from '../support/modules';

const removing = (task = (id) => $http.delete(`/persons/${id}`), options) =>
  $mutation(task, { optimistic: (id, show) => show.remove('/persons', id), ...options });

describe("a mutation's retry", () => {
  useLiveApp();
  const order = () => $http.post('/orders');
  const orderCount = () => sent().filter(({ url }) => url === '/orders').length;

  /** Responds to every request with the status for its URL, through all the attempts. */
  function run(task, statuses = {}, retry = 2) {
    const result = observe($mutation(task, { retry })());
    for (let round = 0; round < 12; round++) {
      asked().forEach((request) => answer(request, {}, statuses[request] ?? 201));
      // What those have led to gets its response before the next attempt is due.
      asked().forEach((request) => answer(request, {}, statuses[request] ?? 201));
      tick(2000);
    }
    return result();
  }

  it('takes no POST for its write that a rule of share calls a read', () => {
    $httpOnce.share({ url: '/search', method: 'POST', read: true });
    run(() => $http.post('/search').then(order), { 'POST /orders': 503 });
    expect(orderCount()).toBe(3);
  });

  Object.entries({
    'its then throws': () => order().then(throwing(new Error('bug'))),
    'its then rejects': () => order().then(() => $q.reject({ status: 503 })),
    'a later request fails': () => order().then(() => $http.get('/down')),
    'it was sent after another request': () =>
      $http
        .get('/token')
        .then(order)
        .then(() => $http.get('/down')),
    'it was sent after a timer': () =>
      $timeout(angular.noop, 10)
        .then(order)
        .then(() => $q.reject('no')),
    'it was sent after a failure that the task caught': () =>
      $http
        .get('/down')
        .catch(angular.noop)
        .then(order)
        .then(() => $q.reject('no')),
    'it was sent in place of a write that failed': () =>
      $http
        .get('/token')
        .then(() => $http.put('/down'))
        .catch(order)
        .then(() => $q.reject('no')),
    'it was sent while another request was in flight': () =>
      $q.all([$http.get('/token').then(order), $http.get('/down')]),
    'it was sent after its attempt had failed': () =>
      $q.all([$http.get('/down'), $http.get('/token').then(order)]),
    'it was sent by $resource': () =>
      $resource('/orders')
        .save({})
        .$promise.then(() => $q.reject('no')),
  }).forEach(([when, task]) =>
    it(`does not repeat a write that got a 2xx, though ${when}`, () => {
      expect(run(task, { '/down': 503, 'PUT /down': 503 }).reason).toBeDefined();
      expect(orderCount()).toBe(1);
      $injector.get('$exceptionHandler').errors.length = 0;
    }),
  );

  it('does not repeat it for a shouldRetry of the app, and still tells onFailedAttempt', () => {
    const onFailedAttempt = jasmine.createSpy();
    run(
      () => order().then(() => $q.reject('no')),
      {},
      { shouldRetry: () => true, onFailedAttempt },
    );
    expect(orderCount()).toBe(1);
    expect(onFailedAttempt).toHaveBeenCalledOnceWith('no', 1);
  });

  it('does not repeat a write that lands after its attempt has timed out', () => {
    const result = observe($mutation(order, { retry: { attemptTimeout: 100 } })());
    digest();
    tick(100);
    answer('POST /orders', {});
    tick(9000);
    expect(orderCount()).toBe(1);
    expect(result().reason.name).toBe('TimeoutError');
  });

  Object.entries({
    'at once': throwing('no'),
    'a TypeError later': () => $q.reject(new TypeError('x is undefined')),
    'a TypeError that speaks of a fetch': () =>
      $q.reject(new TypeError('vm.refetch is not a function')),
    'after a read': () => $http.get('/token').then(() => $q.reject(new Error('no'))),
  }).forEach(([what, fake]) =>
    it(`does not repeat a task that throws ${what}`, () => {
      const task = jasmine.createSpy().and.callFake(fake);
      run(task);
      expect(task).toHaveBeenCalledTimes(1);
    }),
  );

  Object.entries({
    'a 503': order,
    'a 503 after a read': () => $http.get('/token').then(order),
    'a 503 that the task reshapes': () => order().catch(() => $q.reject(new Error('down'))),
    'a 503 that the task logs by a POST': () =>
      order().catch((failure) => ($http.post('/log'), $q.reject(failure))),
    'a rejection with no request': () => $q.reject(new Error('busy')),
    'a lost fetch': () => $q.reject(new TypeError('Failed to fetch')),
  }).forEach(([what, fake]) =>
    it(`repeats ${what}`, () => {
      const task = jasmine.createSpy().and.callFake(fake);
      run(task, { 'POST /orders': 503 });
      expect(task).toHaveBeenCalledTimes(3);
    }),
  );

  it('repeats a write that lost its connection', () => {
    run(order, { 'POST /orders': -1 });
    expect(orderCount()).toBe(3);
  });

  it('does not repeat a write that got a 400', () => {
    run(order, { 'POST /orders': 400 });
    expect(orderCount()).toBe(1);
  });

  it('repeats a failure beside the successful writes of others', () => {
    $mutation(() => $http.post('/other'))();
    $mutation(order, { retry: 1 })();
    $http.post('/plain');
    ['POST /other', 'POST /plain'].forEach((request) => answer(request, ''));
    answer('POST /orders', '', 503);
    tick(1000);
    answer('POST /orders', '');
    expect(orderCount()).toBe(2);
  });

  it('does not repeat a write that follows a failure which an interceptor has recovered', () => {
    bootLive(intercepting({ responseError: (failure) => failure }));
    run(
      () =>
        $http
          .get('/down')
          .then(order)
          .then(() => $q.reject('no')),
      { '/down': 503 },
    );
    expect(orderCount()).toBe(1);
  });

  it('repeats a failure around which interceptors made writes of their own', () => {
    const post = (url) => $injector.get('$http').post(url);
    bootLive(
      intercepting({
        request: (config) =>
          config.url === '/orders' ? post('/token').then(() => config) : config,
        responseError: (failure) => post('/log').then(() => $q.reject(failure)),
      }),
    );
    run(order, { 'POST /orders': 503 });
    expect(orderCount()).toBe(3);
  });
});

describe('show.remove', () => {
  useLiveApp();

  function openRecord() {
    ['/persons', '/persons/1/pets', '/persons/10'].forEach((url) => answered(url, []));
    return answered('/persons/1', person(1));
  }

  Object.entries({ '': [], ', under invalidateOnWrite': [invalidatingOnWrite] }).forEach(
    ([how, modules]) =>
      it(`refetches nothing at or below the URL of a record that was deleted${how}`, () => {
        bootLive(...modules);
        const record = openRecord();
        removing((id) => $http.delete(`/persons/${id}`).then(() => $timeout(angular.noop, 10)))(1);
        answer('DELETE /persons/1', '');
        tick(10);
        expect(asked().sort()).toEqual(['/persons', '/persons/10']);
        expect(record).toEqual(jasmine.objectContaining({ value: person(1), pending: false }));
        expect($httpOnce.peek('/persons/1')).toBeUndefined();
      }),
  );

  it('knows the DELETE by the URL that the app wrote', () => {
    bootLive(intercepting({ request: (config) => ({ ...config, url: `/v2${config.url}` }) }));
    live('/persons/1');
    answer('/v2/persons/1', person(1));
    removing()(1);
    answer('DELETE /v2/persons/1', '');
    expect(asked()).toEqual([]);
  });

  it('knows the DELETE though it has params', () => {
    answered('/persons/1', person(1));
    removing((id) => $http.delete(`/persons/${id}`, { params: { force: 1 } }))(1);
    answer('DELETE /persons/1?force=1', '');
    expect(asked()).toEqual([]);
  });

  it('does the same from a commit', () => {
    answered('/persons/1', person(1));
    const commit = (_, show, id) => show.remove('/persons', id);
    removing(undefined, { optimistic: undefined, commit })(1);
    answer('DELETE /persons/1', '');
    expect(asked()).toEqual([]);
    expect($httpOnce.peek('/persons/1')).toBeUndefined();
  });

  it('does not refetch it though the task fails after the DELETE', () => {
    answered('/persons/1', person(1));
    removing((id) => $http.delete(`/persons/${id}`).then(() => $q.reject('no')))(1);
    answer('DELETE /persons/1', '');
    expect(asked()).toEqual([]);
  });

  it('refetches it for a later invalidation', () => {
    answered('/persons/1', person(1));
    removing()(1);
    answer('DELETE /persons/1', '');
    $httpOnce.invalidate('/persons');
    expect(asked()).toEqual(['/persons/1']);
  });

  it('refetches the record if the DELETE went to a URL below it', () => {
    answered('/persons/1', person(1));
    removing(() => $http.delete('/persons/1/membership'))(1);
    answer('DELETE /persons/1/membership', '');
    expect(asked()).toEqual(['/persons/1']);
  });

  it('does not refetch it for a save that the delete follows', () => {
    const record = answered('/persons/1', person(1));
    renaming({ queue: 'persons' })(person(1, 'New'));
    removing(undefined, { queue: 'persons' })(1);
    answer('PATCH /persons/1', '');
    const promise = observe(record.promise);
    answer('DELETE /persons/1', '');
    expect(sent().length).toBe(3);
    expect(promise()).toEqual({ value: person(1, 'New') });
  });

  it('still sends the first request of a query', () => {
    let url = null;
    live(() => url, { debounce: 100 });
    url = '/persons/1';
    removing()(1);
    answer('DELETE /persons/1', '');
    tick(100);
    expect(asked()).toEqual(['/persons/1']);
  });

  it('still sends a refresh that the app has asked for', () => {
    const record = answered('/persons/1', person(1));
    removing()(1);
    record.refresh();
    answer('DELETE /persons/1', '');
    expect(asked()).toEqual(['/persons/1']);
  });

  Object.entries({
    'the DELETE failed': [undefined, 'DELETE /persons/1', 500],
    'the write was no DELETE': [() => $http.post('/persons/1'), 'POST /persons/1', 200],
    'the DELETE went elsewhere': [() => $http.delete('/team/1'), 'DELETE /team/1', 200],
  }).forEach(([when, [task, request, status]]) =>
    it(`refetches the record if ${when}`, () => {
      answered('/persons/1', person(1));
      removing(task)(1);
      answer(request, '', status);
      expect(asked()).toEqual(['/persons/1']);
    }),
  );
});

describe('URLs with a suffix', () => {
  useLiveApp();

  ['/persons.json', '/persons'].forEach((url) => {
    it(`are patched, and then invalidated, for ${url}`, () => {
      const list = answered('/persons.json', persons(1));
      const record = answered('/persons/1.json', person(1));
      $httpOnce.put('/persons.json?page=2', []);
      renaming({ optimistic: (fields, show) => show.patch(url, fields) })(person(1, 'New'));
      expect(names(list)).toBe('New');
      expect(record.value.name).toBe('New');
      answer('PATCH /persons/1', '');
      expect(asked()).toEqual(['/persons.json', '/persons/1.json']);
      expect($httpOnce.peek('/persons.json?page=2')).toBeUndefined();
    });

    it(`lose a removed record, which is not refetched, for ${url}`, () => {
      const list = answered('/persons.json', persons(1, 2));
      answered('/persons/1.json', person(1));
      const optimistic = (id, show) => show.remove(url, id);
      removing(() => $http.delete('/persons/1.json'), { optimistic })(1);
      expect(names(list)).toBe('P2');
      answer('DELETE /persons/1.json', '');
      expect(asked()).toEqual(['/persons.json']);
    });
  });
});

describe('mutations with a queue', () => {
  useLiveApp();
  const queued = (method, options) =>
    $mutation((id) => $http({ method, url: `/${id}` }), { queue: 'records', ...options });

  it('write one at a time, in call order, through a failure', () => {
    const [save, remove] = [queued('PUT'), queued('DELETE')];
    save(1);
    remove(2);
    queued('POST', { queue: 'other' })(3);
    expect(asked()).toEqual(['PUT /1', 'POST /3']);
    answer('PUT /1', '', 500);
    expect(asked()).toEqual(['POST /3', 'DELETE /2']);
    asked().forEach((request) => answer(request, ''));
  });

  it('keep the call order among those that wait', () => {
    const methods = ['POST', 'PUT', 'PATCH', 'DELETE'];
    methods.forEach((method) => queued(method)(1));
    methods.forEach(() => answer(asked()[0], ''));
    expect(sent().map(({ method }) => method)).toEqual(methods);
  });

  it('wait for the retry of an earlier write', () => {
    queued('PUT', { retry: 1 })(1);
    queued('DELETE')(1);
    answer('PUT /1', '', 503);
    expect(asked()).toEqual([]);
    tick(1000);
    ['PUT /1', 'DELETE /1'].forEach((request) => answer(request, ''));
  });

  it('refuse a keyless one after a keyed one', () => {
    queued('PUT', { key: angular.identity });
    expectBadArgument(() => queued('DELETE'), 'must have a key, or none');
  });

  it('wait only for the same key, compared as an id', () => {
    const [save, remove] = ['PUT', 'DELETE'].map((method) => queued(method, { key: (id) => id }));
    save(1);
    remove('1');
    remove(2);
    expect(asked()).toEqual(['PUT /1', 'DELETE /2']);
    ['PUT /1', 'DELETE /1', 'DELETE /2'].forEach((request) => answer(request, ''));
  });

  it('refuse concurrency, a mix of keyed and keyless, and a name that is no text', () => {
    expectBadArgument(() => queued('PUT', { concurrency: 1 }), 'takes no concurrency');
    queued('PUT');
    expectBadArgument(() => queued('PUT', { key: angular.identity }), 'must have a key, or none');
    expectBadArgument(() => queued('PUT', { queue: 1 }), '$mutation: queue must be');
  });
});

describe("a mutation's value", () => {
  useLiveApp();
  let task, mutate;
  beforeEach(() => (mutate = $mutation((task = manualTask()), { concurrency: 2 })));

  it('is the result of the latest call, once that has succeeded', () => {
    [1, 2].forEach(mutate);
    task.runs[1].resolve('latest');
    task.runs[0].resolve('earlier');
    expect(mutate.value).toBe('latest');
    mutate();
    expect(mutate.value).toBeUndefined();
  });

  it('is not the result of an earlier call while the latest is pending', () => {
    [1, 2].forEach(mutate);
    task.runs[0].resolve('earlier');
    expect(mutate.value).toBeUndefined();
  });

  it('is not the failure of the latest call', () => {
    mutate();
    task.runs[0].reject('no');
    expect(mutate.value).toBeUndefined();
  });

  it('is cleared by reset(), as is the error', () => {
    [1, 2].forEach(mutate);
    task.runs[0].reject('no');
    task.runs[1].resolve('yes');
    mutate.reset();
    expect(mutate.value).toBeUndefined();
    expect(mutate.error).toBeUndefined();
  });

  it('is not there for the next user', () => {
    mutate();
    task.runs[0].resolve('yes');
    $httpOnce.clear();
    expect(mutate.value).toBeUndefined();
  });
});

describe('a bulk action', () => {
  useLiveApp();

  it('does not apply the earlier updates again for each new one', () => {
    const query = answered('/count', 0);
    const increment = jasmine.createSpy().and.callFake((count) => count + 1);
    const mutate = $mutation(manualTask(), {
      optimistic: (_, show) => show.update('/count', increment),
    });
    for (let count = 0; count < 50; count++) mutate();
    expect(query.value).toBe(50);
    expect(increment).toHaveBeenCalledTimes(50);
  });

  it('keeps the other patched rows through a rollback', () => {
    const list = answered('/persons', persons(1, 2));
    const rename = renaming();
    [1, 2].forEach((id) => rename(person(id, 'New')));
    const [, kept] = list.value;
    answer('PATCH /persons/1', '', 500);
    expect(list.value[1]).toBe(kept);
    answer('PATCH /persons/2', '', 500);
  });
});

describe('a refetch says what caused it:', () => {
  useLiveApp();

  Object.entries({
    '/persons': () => $httpOnce.invalidate('/persons'),
    'PATCH /persons/1': () => (renaming()(person(1)), answer('PATCH /persons/1', '')),
    '/pers/': () => $mutation(angular.noop, { invalidates: /pers/ })(),
  }).forEach(([cause, act]) =>
    it(cause, () => {
      let causedBy;
      answered('/persons', []);
      $injector
        .get('$qUtilsInternals')
        .tap.listen(({ origin }) => void (causedBy = origin?.causedBy));
      act();
      digest();
      expect(causedBy).toBe(cause);
    }),
  );
});
