import { $http, $httpOnce, $injector, $mutation, digest, logged, tick } from '../support/app';
import { expectBadArgument, manualTask, observe, outcomeOf, throwing } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  fire,
  live,
  names,
  person,
  renaming,
  scope,
  sent,
  useLiveApp,
} from '../support/live';
import { config, invalidatingOnWrite, withOnceDefaults } from '../support/modules';

describe('$mutation', () => {
  useLiveApp();
  const PERSONS = [1, 2, 3].map((id) => person(id));
  const removing = (options) =>
    $mutation((id) => $http.delete(`/persons/${id}`), {
      optimistic: (id, show) => show.remove('/persons', id),
      ...options,
    });
  const adding = () =>
    $mutation((record) => $http.post('/persons', record), {
      optimistic: (record, show) => show.update('/persons', (list) => [...list, record]),
    });

  it('counts its writes, holds the last failure until the next call, and passes on this', () => {
    const task = jasmine.createSpy().and.callFake(manualTask());
    const owner = { save: $mutation(task) };
    const failing = $mutation(throwing('no'));
    owner.save('arg');
    failing();
    digest();
    expect([owner.save.pending, failing.pending, failing.error, logged]).toEqual([1, 0, 'no', []]);
    expect([
      task.calls.first().object,
      task.calls.first().args[0],
      'canceled' in task.calls.first().args[1],
    ]).toEqual([owner, 'arg', true]);
    const result = observe(failing());
    expect([failing.error, result()]).toEqual([undefined, { reason: 'no' }]);
  });

  it('keeps writes in order, within each key', () => {
    const save = $mutation(([id, n]) => $http.put(`/${id}/${n}`), { key: ([id]) => id });
    [
      ['a', 1],
      ['a', 2],
      ['b', 1],
    ].forEach((arg) => save(arg));
    expect(asked()).toEqual(['PUT /a/1', 'PUT /b/1']);
    answer('PUT /a/1', '', 500);
    ['PUT /a/2', 'PUT /b/1'].forEach((request) => answer(request, ''));
  });

  it("retries only when asked, whatever the providers' defaults", () => {
    bootLive(
      withOnceDefaults({ retry: 3 }),
      config('$queryProvider', ({ defaults }) => (defaults.retry = 3)),
    );
    [undefined, 1].forEach((retry) => $mutation(() => $http.put(`/${retry}`), { retry })());
    sent().forEach((request) => request.answer('', 503));
    tick(1000);
    expect(asked()).toEqual(['PUT /1']);
    answer('PUT /1', '');
  });

  it('invalidates when the write ends, well or not, and before its promise tells', () => {
    const forms = [
      ['/a', ['/a']],
      [/b/, ['/b']],
      [
        ['/a', /c/],
        ['/a', '/c'],
      ],
      [(url) => url, ['/c']],
      [() => {}, []],
    ];
    for (const [invalidates, dropped] of forms) {
      for (const task of [angular.noop, throwing('no')]) {
        const URLS = ['/a', '/b', '/c'];
        const missing = () => URLS.filter((url) => !$httpOnce.peek(url));
        URLS.forEach((url) => $httpOnce.put(url, 1));
        const promise = $mutation(task, { invalidates })('/c');
        expect([missing(), outcomeOf(promise.then(missing, missing)).value]).toEqual([[], dropped]);
      }
    }
  });

  it('patches lists of any query and the record, at once, and never the cache', () => {
    const views = [
      answered('/persons?q=a', PERSONS),
      answered('persons/2', person(2)),
      answered('/persons/3', person(3)),
      answered('/persons/2/pets', PERSONS),
      answered('/persons?page=1', { rows: PERSONS, total: 3 }, { items: 'rows' }),
    ];
    const fields = { id: '2', name: 'New', $$hashKey: 'x' };
    const rename = renaming();
    rename(person(1));
    rename(fields);
    fields.name = 'edited later';
    const renamed = [person(1), person(2, 'New'), person(3)];
    const expected = [renamed, person(2, 'New'), person(3), PERSONS, { rows: renamed, total: 3 }];
    expect([views.map(({ value }) => value), $httpOnce.peek('/persons?q=a')]).toEqual([
      expected,
      PERSONS,
    ]);
    answer('PATCH /persons/1', '');
    expect(views.map(({ value }) => value)).toEqual(expected);
    answer('PATCH /persons/2', '');
  });

  it('applies changes before select, in views that a string, a pattern or a predicate names', () => {
    const views = ['/a?x=1', '/a/b', '/c'].map((url) =>
      answered(url, { list: [] }, { select: 'list' }),
    );
    const matches = ['/a', '/a?x=2', /b$/, (url) => url !== '/a/b'];
    $mutation(manualTask(), {
      optimistic: (_, show) =>
        matches.forEach((match, index) =>
          show.update(match, ({ list }, url) => ({ list: [...list, `${index} ${url}`] })),
        ),
    })();
    expect(views.map(({ value }) => value)).toEqual([
      ['0 /a?x=1', '3 /a?x=1'],
      ['2 /a/b'],
      ['3 /c'],
    ]);
  });

  for (const order of [
    [1, 2],
    [2, 1],
  ]) {
    for (const statuses of [
      [500, 200],
      [200, 500],
      [500, 500],
    ]) {
      it(`takes back only the change that failed, for ${statuses} in the order ${order}`, () => {
        const query = answered('/persons', PERSONS);
        const remove = removing({ concurrency: 2 });
        const gone = new Set([1, 2]);
        gone.forEach((id) => remove(id));
        order.forEach((id) => {
          answer(`DELETE /persons/${id}`, '', statuses[id - 1]);
          if (statuses[id - 1] === 500) gone.delete(id);
          expect(query.value).toEqual(PERSONS.filter((each) => !gone.has(each.id)));
        });
        expect(asked()).toEqual(['/persons']);
      });
    }
  }

  it('shows the later of two changes to one field, and the very record again when both fail', () => {
    const query = answered('/persons', [person(1)]);
    const before = query.value;
    const rename = renaming();
    ['A', 'B'].forEach((name) => rename(person(1, name)));
    answer('PATCH /persons/1', '', 500);
    expect(names(query)).toBe('B');
    answer('PATCH /persons/1', '', 500);
    expect(query.value).toBe(before);
  });

  it('keeps a view from asking, or taking any answer, until the last write has ended', () => {
    const query = answered('/persons', PERSONS, { ttl: 0 });
    query.refresh();
    digest();
    const rename = renaming();
    [1, 2].forEach((id) => rename(person(id, 'New')));
    answer('/persons', []);
    fire('focus');
    $httpOnce.put('/persons', []);
    const refreshed = observe(query.refresh());
    answer('PATCH /persons/1', '');
    expect([names(query), query.pending, asked()]).toEqual([
      'New New P3',
      false,
      ['PATCH /persons/2'],
    ]);
    answer('PATCH /persons/2', '');
    answer('/persons', [person(1, 'Saved')]);
    expect([refreshed().value, asked()]).toEqual([[person(1, 'Saved')], []]);
  });

  it('drops a request from before the write, and asks once, with invalidateOnWrite too', () => {
    bootLive(invalidatingOnWrite);
    const query = answered('/persons', PERSONS);
    query.refresh();
    digest();
    renaming()(person(1, 'New'));
    answer('PATCH /persons/1', '');
    expect(sent().map(({ state }) => state)).toEqual(['answered', 'aborted', 'answered', 'open']);
  });

  it('shows a new row once and without a gap, even if the answer after it fails', () => {
    const query = answered('/persons', [person(1)]);
    const seen = [];
    scope.$watch(
      () => names(query),
      (text) => seen.push(text),
    );
    adding()({ name: 'New' });
    answer('POST /persons', '');
    answer('/persons', '', 500);
    query.refresh();
    answer('/persons', [person(1), person(2, 'New')]);
    expect([seen, query.value[1].id]).toEqual([['P1 New'], 2]);
  });

  it('shows its change in a view that is opened meanwhile, until an answer from after the write', () => {
    renaming()(person(1, 'New'));
    const query = live('/persons');
    answer('PATCH /persons/1', '');
    answer('/persons', [person(1)]);
    expect(names(query)).toBe('New');
    answer('/persons', [person(1, 'Saved')]);
    expect(names(query)).toBe('Saved');
  });

  it('shows and takes back its change in a previous value', () => {
    let url = '/persons?page=1';
    const query = live(() => url, { keepPrevious: true });
    answer(url, PERSONS);
    url = '/persons?page=2';
    digest();
    removing()(1);
    expect(names(query)).toBe('P2 P3');
    answer('DELETE /persons/1', '', 500);
    expect(names(query)).toBe('P1 P2 P3');
  });

  it('outlives its view', () => {
    answered('/persons', PERSONS);
    const result = observe(removing()(1));
    scope.$destroy();
    answer('DELETE /persons/1', 'gone');
    expect([result().value.data, asked()]).toEqual(['gone', []]);
  });

  it('reports a change that throws, once, and skips it', () => {
    const views = [
      answered('/persons', PERSONS),
      live('/persons'),
      answered('/persons?as=text', 'text'),
    ];
    $mutation(manualTask(), {
      optimistic(_, show) {
        show.update('/persons', throwing('bug'));
        show.patch('/persons', { name: 'no id' });
        show.remove('/persons', 1);
      },
    })();
    digest();
    expect([names(views[1]), views[2].value, logged.splice(0).map(String)]).toEqual([
      'P2 P3',
      'text',
      ['bug', jasmine.stringMatching(/show\.patch: fields has no id\. .*give the query an idKey/)],
    ]);
  });

  it('refuses bad arguments, and then shows and sends nothing', () => {
    const query = answered('/persons', PERSONS);
    const call = (options) => () => $mutation(fail, options)();
    const showing = (act) =>
      call({ optimistic: (_, show) => (show.remove('/persons', 1), act(show)) });
    expectBadArgument(() => $mutation(), '$mutation: task must be');
    Object.entries({
      invalidates: [5],
      optimistic: 1,
      concurrency: 0,
      key: 'id',
      retry: true,
    }).forEach(([name, value]) =>
      expectBadArgument(call({ [name]: value }), `$mutation: ${name} must be`),
    );
    expectBadArgument(call({ invalidates: () => 5 }), 'invalidates must be URLs or RegExps');
    expectBadArgument(
      showing((show) => show.patch('/persons')),
      'show.patch: fields must be',
    );
    expectBadArgument(
      showing((show) => show.remove('/persons', person(1))),
      'show.remove: id must be',
    );
    expectBadArgument(
      showing((show) => show.update('', fail)),
      'show.update: match must be',
    );
    expect(names(query)).toBe('P1 P2 P3');

    let late;
    $mutation(angular.noop, { optimistic: (_, show) => (late = show), cancelOn: scope })();
    expectBadArgument(() => late.remove('/persons', 1), 'only while optimistic runs');
    expect($injector.get('$log').warn.logs).toEqual([
      [jasmine.stringContaining('$mutation: unknown option "cancelOn"')],
    ]);
  });
});
