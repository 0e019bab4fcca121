import examples from '../../docs/q-utils.md?examples';
import { $http, $q, $qUtils, $resource, digest, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { canceledError, manualTask, observe, outcomeOf } from '../support/helpers';
import { answer, asked, open, pass, scope, sent } from '../support/live';

const spy = () => jasmine.createSpy();
const answerAll = (body = '') => {
  while (open().length) answer(asked()[0], body);
};
const resources = (...names) =>
  Object.fromEntries(names.map((name) => [name, $resource(`/${name}`)]));

function polls(run, vm) {
  run();
  answer('/status', 1);
  pass(10000);
  answer('/status', 2);
  expect(vm.status.value.data ?? vm.status.value).toBe(2);
}

describeExamples('q-utils.md', examples, {
  from(run, vm) {
    run({ navigator: { clipboard: { readText: () => ({ then: (fulfil) => fulfil('text') }) } } });
    digest();
    expect(vm.pasted).toBe('text');
  },
  try(run) {
    const fetch = manualTask();
    run({ fetch });
    scope.$destroy();
    expect(fetch.runs[0].told).toBeTrue();
  },
  create(run) {
    const upload = spy();
    const result = observe(run({ upload, file: 'f' }));
    const { progress, resolve } = upload.calls.first().args[1];
    progress(50);
    resolve('done');
    expect([result(), result.progress]).toEqual([{ value: 'done' }, [50]]);
  },
  promisify(run) {
    const storage = {
      a: 1,
      getItem(key, done) {
        done(null, this[key]);
      },
    };
    expect(outcomeOf(run({ storage }, "readItem('a')"))).toEqual({ value: 1 });
  },
  async(run, vm) {
    run({}, 'vm.open(1)');
    answer('/orders/1', { customerId: 2 });
    answer('/customers/2', 'Ada');
    expect(vm.customer).toBe('Ada');
  },
  Combining(run) {
    run(resources('Boat'));
    answer('/Boat', [{ id: 1 }, { id: 2 }]);
    expect(asked()).toEqual(['/boats/1/crew', '/boats/2/crew']);
    answerAll();
  },
  all(run) {
    const show = spy();
    run({ ...resources('User', 'Tag'), show });
    answer('/User', { name: 'Ada' });
    answer('/Tag', ['x']);
    expect(angular.toJson(show.calls.allArgs())).toBe('[[{"name":"Ada"},["x"]]]');
  },
  allSettled: (run) =>
    expect(outcomeOf(run({ uploads: [1, $q.reject('no')] })).value).toEqual([
      { status: 'rejected', reason: 'no' },
    ]),
  any(run) {
    const result = observe(run({ primary: '/a', mirror: '/b' }));
    answer('/a', '', 500);
    answer('/b', 'B');
    expect(result().value.data).toBe('B');
  },
  race(run) {
    const result = observe(run({ dialog: { result: $q.defer().promise } }));
    tick(30000);
    expect(result()).toEqual({ value: 'dismissed' });
  },
  map: [
    (run, vm) => {
      const upload = (file) => $http.post(file);
      run({ files: ['/1', '/2', '/3', '/4'], upload, finish: spy(), fail });
      expect(asked().length).toBe(3);
      answerAll();
      expect(vm.done).toBe(4);
    },
    (run) => {
      const [log, fail] = [spy(), spy()];
      run({
        files: ['bad', 'good'],
        upload: (file) => (file === 'bad' ? $q.reject() : 'sent'),
        log,
        fail,
        finish: spy(),
      });
      digest();
      expect(log).toHaveBeenCalledOnceWith('2/2: good is sent');
      expect(fail).toHaveBeenCalledTimes(1);
    },
  ],
  parallel: (run) =>
    expect(outcomeOf(run({ loadUser: () => 'Ada', isAdmin: false })).value).toEqual({
      user: 'Ada',
      audit: undefined,
    }),
  sequence: (run) =>
    expect(
      outcomeOf(run({ needsLogin: false, loadCart: () => 1, checkOut: (cart) => cart + 1 })).value,
    ).toEqual([undefined, 1, 2]),
  waterfall(run) {
    const [validate, resize, upload] = [...'vru'].map((letter) => (text) => text + letter);
    expect(outcomeOf(run({ validate, resize, upload, file: 'f' }))).toEqual({ value: 'fvru' });
  },
  delay(run) {
    const hideToast = spy();
    run({ hideToast });
    tick(3000);
    expect(hideToast).toHaveBeenCalledTimes(1);
  },
  timeout(run) {
    const result = observe(run());
    sent();
    tick(5000);
    expect([result().reason.name, sent()[0].state]).toEqual(['TimeoutError', 'aborted']);
  },
  retry: [
    (run) => {
      const result = observe(run());
      sent();
      [10000, 1000].forEach((ms) => tick(ms));
      answer('/report', 'R');
      expect([result().value.data, sent()[0].state]).toEqual(['R', 'aborted']);
    },
    (run) => {
      const log = spy();
      const result = observe(run({ log }));
      answer('/report?attempt=1', '', 503);
      tick(200);
      answer('/report?attempt=2', '', 500);
      expect(result().reason.status).toBe(500);
      expect(log.calls.allArgs()).toEqual([['Attempt 1 got 503'], ['Attempt 2 got 500']]);
    },
  ],
  poll: [
    polls,
    (run, vm) => {
      const showDone = spy();
      run({ showDone, showError: fail });
      expect(asked()).toEqual([]);
      vm.checkNow();
      answer('/job', { done: false });
      vm.giveUp();
      digest();
      expect(showDone.calls.argsFor(0)[0].data).toEqual({ done: false });
    },
  ],
  'Overlapping calls'(run, vm) {
    const render = manualTask();
    const preview = run({ render: (text) => render(text, {}) }, 'preview');
    ['title', 'body'].forEach((field) => preview({ field, text: field }));
    expect(vm.isBusy()).toBeTrue();
    vm.close();
    expect(vm.isBusy()).toBeFalse();
  },
  latest(run, vm) {
    run();
    ['l', 'li'].forEach((q) => vm.search(q));
    tick(200);
    expect(asked()).toEqual(['/cities?q=li']);
    answerAll();
  },
  keepLatest(run, vm) {
    const publish = spy();
    run({ publish });
    ['a', 'ab', 'abc'].forEach((draft) => vm.autosave(draft));
    vm.submit();
    expect(sent().map(({ data }) => data)).toEqual(['abc']);
    expect(publish).not.toHaveBeenCalled();
    answerAll();
    expect(publish).toHaveBeenCalledTimes(1);
  },
  exclusive: [
    (run) => {
      run({}, 'vm.save(1); vm.save(1)');
      expect(asked()).toEqual(['POST /orders']);
      answerAll();
    },
    (run) => {
      run({}, '[1, 1, 2].forEach((id) => vm.remove(id))');
      expect(asked()).toEqual(['DELETE /orders/1', 'DELETE /orders/2']);
      answerAll();
    },
  ],
  queue(run, vm) {
    const showDone = spy();
    run({
      files: { length: 3, ...[{ size: 3 }, { size: 1 }, { size: 2 }] },
      showError: fail,
      showDone,
    });
    expect(asked().length).toBe(2);
    expect(vm.status()).toBe('Sending 2');
    answerAll();
    expect([sent().map(({ data }) => JSON.parse(data).size), showDone.calls.count()]).toEqual([
      [1, 2, 3],
      1,
    ]);
  },
  rate(run) {
    run({}, 'for (let address = 0; address < 15; address++) geocode(address)');
    expect(asked().length).toBe(10);
    tick(1000);
    expect(asked().length).toBe(15);
    answerAll();
    tick(1000);
  },
  inOrder(run, vm) {
    const shown = [];
    run();
    [1, 2].forEach((page) => vm.loadPage(page).then(() => shown.push(page)));
    [2, 1].forEach((page) => answer(`/feed?page=${page}`, ''));
    expect(shown).toEqual([1, 2]);
  },
  once: [
    (run, vm) => {
      expect(run(resources('Type'), 'loadTypes()')).toBe(vm.types);
      answer('/Type', []);
    },
    (run, vm) => {
      const getUser = run({ User: $resource('/users/:id') }, 'getUser');
      const load = () => getUser({ id: 1, seen: sent().length });
      for (const forget of [angular.noop, vm.reload, vm.onSaved, vm.onLogout]) {
        forget({ id: 1 });
        [1, 2].forEach(load);
        expect(asked()).toEqual(['/users/1']);
        answerAll({});
      }
    },
  ],
  loader(run) {
    const result = observe(run(resources('User', 'Price', 'Rate')));
    answer('/User', { country: 'fi' });
    ['/Price', '/Rate?country=fi'].forEach((url) => answer(url, []));
    expect(Object.keys(result().value)).toEqual(['pricing', 'shipping']);
  },
  track(run, vm) {
    run();
    answer('/orders', [1]);
    expect(vm.orders.value).toEqual([1]);
  },
  tracker(run, vm) {
    run({ show: spy() });
    tick(150);
    expect(vm.isSpinning()).toBeTrue();
    answer('/orders', []);
    expect([399, 1].map((ms) => (tick(ms), vm.spinner.active))).toEqual([true, false]);
  },
  rejectIf(run) {
    const result = observe(run({ order: {} }));
    answer('POST /pay', { refused: true });
    expect(result().reason.status).toBe(200);
  },
  catchIf(run) {
    const result = observe(run());
    answer('/draft', '', 404);
    expect(result()).toEqual({ value: { text: '' } });
  },
  isHttpError(run, vm) {
    $http.post('/orders').catch((failure) => run({ failure }));
    answer('POST /orders', { item: 'required' }, 422);
    expect(vm.problems).toEqual({ item: 'required' });
  },
  'isCanceled, CanceledError, TimeoutError': [
    (run, vm) => {
      const showError = spy();
      vm.search = (reason) => $qUtils.from($q.reject(reason));
      [canceledError(), 'real'].forEach((q) => run({ q, showError }));
      digest();
      expect(showError.calls.allArgs()).toEqual([['real']]);
    },
    (run) => {
      const reasons = [new $qUtils.TimeoutError(), canceledError(), 'other'];
      expect(reasons.map(run({}, 'describeFailure'))).toEqual(['Too slow', 'Cancelled', 'Failed']);
    },
  ],
  isAborted(run) {
    const showError = spy();
    [scope, undefined].forEach((cancelOn) =>
      $qUtils.try(({ canceled }) => run({ canceled, showError }), { cancelOn }),
    );
    digest();
    scope.$destroy();
    answer('/report', null, -1);
    expect(showError).toHaveBeenCalledTimes(1);
  },
});
