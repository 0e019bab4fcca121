import {
  $http,
  $httpOnce,
  $mutation,
  $q,
  $query,
  $resource,
  digest,
  logged,
  tick,
} from '../support/app';
import { expectBadArgument, observe, outcomeOf, throwing } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  bootLive,
  live,
  loadedPages,
  names,
  person,
  persons,
  renaming,
  scope,
  sent,
  useLiveApp,
} from '../support/live';
import { invalidatingOnWrite } from '../support/modules';

const SAVED = person(1, 'Saved');
const saving = (options) =>
  renaming({ commit: ({ data }, show) => show.patch('/persons', data), ...options });
const append = (show, record) => show.update('/persons', (list) => [...list, record]);
const adding = (options) =>
  $mutation(() => $http.post('/persons'), {
    commit: ({ data }, show) => append(show, data),
    ...options,
  });

function save(options) {
  saving(options)(person(1, 'New'));
  answer('PATCH /persons/1', SAVED);
}

describe('commit', () => {
  useLiveApp();

  it('replaces the optimistic updates in one digest, with no refetch', () => {
    const list = answered('/persons', persons(1, 2));
    const record = answered('/persons/1', person(1));
    const seen = [];
    scope.$watch(
      () => names(list),
      (text) => seen.push(text),
    );
    digest();
    save();
    expect(seen).toEqual(['P1 P2', 'New P2', 'Saved P2']);
    expect(record.value).toEqual(SAVED);
    expect(asked()).toEqual([]);
  });

  it('drops an optimistic field that it does not set itself', () => {
    const list = answered('/persons', persons(1));
    saving()({ id: 1, name: 'New', isSaving: true });
    answer('PATCH /persons/1', SAVED);
    expect(list.value).toEqual([SAVED]);
  });

  it('replaces an optimistic row, and shows no row twice', () => {
    const list = answered('/persons', []);
    adding({ optimistic: (_, show) => append(show, { name: 'Draft' }) })();
    answer('POST /persons', SAVED);
    expect(list.value).toEqual([SAVED]);
    expect(asked()).toEqual([]);
  });

  it('gets the result, a show and the argument, and only on success', () => {
    const commit = jasmine.createSpy('commit');
    const mutate = $mutation((arg) => (arg ? 'result' : null.field), { commit });
    ['arg', ''].forEach(mutate);
    digest();
    expect(commit).toHaveBeenCalledOnceWith('result', jasmine.any(Object), 'arg');
  });

  it('reaches peek, callers and later queries, and edits no object that a caller holds', () => {
    $httpOnce.put('/persons', persons(1));
    const held = outcomeOf($httpOnce('/persons')).value;
    save();
    expect($httpOnce.peek('/persons')).toEqual([SAVED]);
    expect(outcomeOf($httpOnce('/persons'))).toEqual({ value: [SAVED] });
    expect(live('/persons').value).toEqual([SAVED]);
    expect(held).toEqual(persons(1));
    expect(asked()).toEqual([]);
  });

  it("keeps a response's age and headers", () => {
    const list = live('/persons');
    answer('/persons', persons(1), 200, 'X-Total-Count: 1');
    const { updatedAt } = list;
    tick(3000);
    save();
    expect(list.updatedAt).toBe(updatedAt);
    expect(list.headers('X-Total-Count')).toBe('1');
    expect($httpOnce.peek('/persons', { ttl: 3000 })).toBeUndefined();
  });

  it('edits an envelope by the items of a query that has gone', () => {
    answered('/persons', { rows: persons(1) }, { items: 'rows' }).stop();
    save();
    expect($httpOnce.peek('/persons')).toEqual({ rows: [SAVED] });
  });

  it('edits the pages of an infinite list for a patch', () => {
    const list = loadedPages([persons(2, 3), persons(1)]);
    save();
    expect(names(list)).toBe('P2 P3 Saved');
    expect(asked()).toEqual([]);
  });

  it('edits the pages of an infinite list for a merge', () => {
    const list = loadedPages([persons(2, 3), persons(1)]);
    $query.commit((show) => show.merge('/persons', { id: 1 }, SAVED));
    expect(names(list)).toBe('P2 P3 Saved');
    expect(asked()).toEqual([]);
  });

  it('edits a list and a record whose URLs have a suffix', () => {
    $httpOnce.put('/persons.json', persons(1));
    $httpOnce.put('/persons/1.json', person(1));
    save();
    expect($httpOnce.peek('/persons.json')).toEqual([SAVED]);
    expect($httpOnce.peek('/persons/1.json')).toEqual(SAVED);
  });

  it('needs no refetch for two mutations that name one queue', () => {
    const list = answered('/persons', persons(1, 2));
    const options = { queue: 'persons', key: ({ id }) => id };
    [1, 2].forEach((id) => saving(options)(person(id, 'New')));
    [2, 1].forEach((id) => answer(`PATCH /persons/${id}`, person(id, 'Saved')));
    expect(names(list)).toBe('Saved Saved');
    expect(asked()).toEqual([]);
  });

  it('needs no refetch for what another commit edited before the write', () => {
    const list = answered('/persons', persons(1, 2));
    $query.commit((show) => show.patch('/persons', person(2, 'Saved')));
    save();
    expect(names(list)).toBe('Saved Saved');
    expect(asked()).toEqual([]);
  });

  it('serves a refresh that waited for the write', () => {
    const list = answered('/persons', persons(1));
    saving()(person(1, 'New'));
    const refreshed = observe(list.refresh());
    answer('PATCH /persons/1', SAVED);
    answer('/persons', [SAVED, person(2)]);
    expect(refreshed()).toEqual({ value: [SAVED, person(2)] });
  });

  Object.entries({
    'one queue': { queue: 'persons' },
    'one queue with keys, ending in any order': { key: ({ id }) => id },
  }).forEach(([what, options]) =>
    it(`needs no refetch for the writes of ${what}`, () => {
      const list = answered('/persons', persons(1, 2));
      const mutate = saving(options);
      [1, 2].forEach((id) => mutate(person(id, 'New')));
      for (
        let request;
        (request = asked()
          .at(-1)
          ?.match(/^PATCH.*(\d)$/));
      )
        answer(request[0], person(Number(request[1]), 'Saved'));
      expect(names(list)).toBe('Saved Saved');
      expect(asked()).toEqual([]);
    }),
  );

  describe('copies what it adds', () => {
    it('as plain data', () => {
      const list = answered('/persons', []);
      const Person = $resource('/persons');
      const result = observe(
        $mutation(() => Person.save({}), { commit: (saved, show) => append(show, saved) })(),
      );
      answer('POST /persons', { ...SAVED, tags: ['a'] });
      result().value.tags.push('edited');
      expect(list.value).toEqual([{ ...SAVED, tags: ['a'] }]);
    });

    it('at every depth of the fields of a patch', () => {
      $httpOnce.put('/persons', persons(1));
      const fields = { id: 1, tags: ['a'] };
      $query.commit((show) => show.patch('/persons', fields));
      fields.tags.push('edited');
      expect($httpOnce.peek('/persons')[0].tags).toEqual(['a']);
    });

    it('with its class, for a query with load', () => {
      const Person = $resource('/persons');
      const list = live('/persons', { load: () => Person.query() });
      answer('/persons', []);
      const added = new Person(SAVED);
      $query.commit((show) => append(show, added));
      expect(list.value[0]).toEqual(jasmine.any(Person));
      expect(list.value[0]).not.toBe(added);
    });

    it('and keeps the class that a transform gave a record', () => {
      class Person {}
      $httpOnce.put('/persons', [Object.assign(new Person(), person(1))]);
      save();
      expect($httpOnce.peek('/persons')).toEqual([Object.assign(new Person(), SAVED)]);
    });
  });

  describe('is not undone', () => {
    it('by a first response that was requested before it', () => {
      const list = live('/persons');
      save();
      answer('/persons', persons(1, 2));
      expect(names(list)).toBe('Saved P2');
      expect($httpOnce.peek('/persons')).toEqual([SAVED, person(2)]);
      expect(asked()).toEqual([]);
    });

    it('by a response that a caller of $httpOnce requested before it', () => {
      $httpOnce('/persons');
      digest();
      save();
      answer('/persons', persons(1));
      expect($httpOnce.peek('/persons')).toEqual([SAVED]);
    });

    it('by a refetch from before it, even one that has been invalidated', () => {
      const list = answered('/persons', persons(1));
      list.refresh();
      digest();
      $httpOnce.invalidate('/persons');
      $query.commit((show) => show.patch('/persons', SAVED));
      answer('/persons', persons(1, 2));
      expect(names(list)).toBe('Saved P2');
    });

    it('by a response that arrived during the write', () => {
      const list = answered('/persons', persons(1));
      saving()(person(1, 'New'));
      $httpOnce('/persons', { force: true });
      answer('/persons', persons(1, 2));
      answer('PATCH /persons/1', SAVED);
      expect(asked()).toEqual([]);
      expect(names(list)).toBe('Saved P2');
    });

    Object.entries({
      patch: (show) => show.patch('/persons', SAVED),
      update: (show) => show.update('/persons', () => [SAVED]),
    }).forEach(([verb, describe]) =>
      it(`by the update of an earlier write, for ${verb}`, () => {
        const list = answered('/persons', persons(1));
        renaming()(person(1, 'Earlier'));
        $query.commit(describe);
        expect(names(list)).toBe('Saved');
        answer('PATCH /persons/1', '');
        expect(names(list)).toBe('Saved');
      }),
    );

    it('by that update in a query that starts later', () => {
      $httpOnce.put('/persons', persons(1));
      renaming()(person(1, 'Earlier'));
      $query.commit((show) => show.patch('/persons', SAVED));
      expect(names(live('/persons'))).toBe('Saved');
      answer('PATCH /persons/1', '');
    });

    it('in what keepStale shows', () => {
      answered('/persons', persons(1)).stop();
      $httpOnce.invalidate('/persons');
      save();
      expect(names(live('/persons', { keepStale: true }))).toBe('Saved');
    });
  });

  describe('leaves to a refetch a response', () => {
    it('that it names and does not edit', () => {
      answered('/persons/1/pets', []);
      save();
      expect(asked()).toEqual(['/persons/1/pets']);
    });

    it('that share has cached', () => {
      $httpOnce.share({ ttl: Infinity });
      $http.get('/persons');
      answer('/persons', persons(1));
      $query.commit((show) => show.merge('/persons', { id: 1 }, SAVED));
      $http.get('/persons');
      expect(asked()).toEqual(['/persons']);
      answer('/persons', [SAVED]);
    });

    it('that only optimistic names, beside one that it edits', () => {
      answered('/persons', persons(1));
      answered('/count', 0);
      save({ optimistic: (_, show) => show.update('/count', (count) => count + 1) });
      expect(asked()).toEqual(['/count']);
    });

    it('that a failed query is missing', () => {
      live('/persons');
      answer('/persons', '', 500);
      save();
      expect(asked()).toEqual(['/persons']);
    });

    it('that only optimistic names, whose update stays until then', () => {
      const list = answered('/persons', persons(1));
      save({ commit: angular.noop });
      expect(names(list)).toBe('New');
      expect(asked()).toEqual(['/persons']);
    });

    Object.entries({
      'a list in an unknown envelope': ['/persons', { rows: persons(1) }],
      'a record in an unknown envelope': ['/persons/1', { person: person(1) }],
      'a list with other ids': ['/persons', [{ slug: 'a' }]],
    }).forEach(([what, [url, data]]) =>
      it(`that is ${what}`, () => {
        $httpOnce.put(url, data);
        save();
        expect($httpOnce.peek(url)).toBeUndefined();
      }),
    );

    it('into whose record a merge would put its own envelope', () => {
      const list = answered('/persons', persons(1));
      save({ commit: ({ data }, show) => show.merge('/persons', { id: 1 }, { person: data }) });
      expect(list.value).toEqual([person(1, 'New')]);
      expect(asked()).toEqual(['/persons']);
    });

    it('whose queries disagree on its list', () => {
      answered('/persons', { a: persons(1), b: persons(1) }, { items: 'a' });
      live('/persons', { items: 'b' });
      save();
      expect(asked()).toEqual(['/persons']);
    });

    it('on which an update throws, with no part of the commit in it', () => {
      const list = answered('/persons', persons(1));
      save({
        commit({ data }, show) {
          show.patch('/persons', data);
          show.update('/persons', throwing('bug'));
        },
      });
      expect(names(list)).toBe('New');
      expect(asked()).toEqual(['/persons']);
      expect(logged.splice(0)).toEqual(['bug']);
    });

    Object.entries({
      'another queue': () => {
        saving()(person(2, 'New'));
        answer('PATCH /persons/2', person(2, 'Saved'));
      },
      '$query.commit': () => $query.commit((show) => show.patch('/persons', person(2, 'Pushed'))),
    }).forEach(([whose, interfere]) =>
      it(`that ${whose} edited during the write`, () => {
        answered('/persons', persons(1, 2));
        saving()(person(1, 'New'));
        interfere();
        answer('PATCH /persons/1', SAVED);
        expect(asked()).toEqual(['/persons']);
      }),
    );

    it('whose record two writes of one queue changed at once', () => {
      answered('/persons', persons(1));
      const mutate = saving({ concurrency: 2 });
      ['A', 'B'].forEach((name) => mutate(person(1, name)));
      ['A', 'B'].forEach((name) => answer('PATCH /persons/1', person(1, name)));
      expect(asked()).toEqual(['/persons']);
    });

    it('that was fetched for an invalidation during the write', () => {
      saving()(person(1, 'New'));
      digest();
      $httpOnce.invalidate('/persons');
      answered('/persons', [person(1, 'Newer')]);
      answer('PATCH /persons/1', SAVED);
      expect(asked()).toEqual(['/persons']);
    });

    it('that arrived during the write, for update', () => {
      adding()();
      const list = answered('/persons', [SAVED]);
      answer('POST /persons', SAVED);
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual(['/persons']);
    });

    it('that was requested before the write and arrived during it, for update', () => {
      const list = live('/persons');
      digest();
      adding()();
      answer('/persons', [SAVED]);
      answer('POST /persons', SAVED);
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual(['/persons']);
    });

    it('that arrived before the last attempt of the write, for update', () => {
      adding({ retry: 1 })();
      answer('POST /persons', '', 503);
      const list = answered('/persons', [SAVED]);
      tick(1000);
      answer('POST /persons', SAVED);
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual(['/persons']);
    });

    it('that was in flight, for update', () => {
      const list = live('/persons');
      adding()();
      answer('POST /persons', SAVED);
      answer('/persons', [SAVED]);
      expect(names(list)).toBe('Saved');
      expect($httpOnce.peek('/persons')).toBeUndefined();
      expect(asked()).toEqual(['/persons']);
    });

    it('that was being refetched, for update, and never shows the older one', () => {
      const list = answered('/persons', []);
      list.refresh();
      adding()();
      answer('POST /persons', SAVED);
      answer('/persons', []);
      expect(names(list)).toBe('Saved');
    });

    Object.entries({
      update: (show) => append(show, person(9)),
      remove: (show) => show.remove('/persons', 1),
    }).forEach(([verb, describe]) =>
      it(`that is a page of an infinite list, for ${verb}`, () => {
        const list = loadedPages([persons(1, 2)]);
        $query.commit(describe);
        expect(names(list)).toBe('P1 P2');
        expect(asked()).toEqual(['/persons']);
      }),
    );

    it("that is another user's", () => {
      let user = 'bob';
      $httpOnce.varyBy(() => user);
      $httpOnce.put('/persons', persons(1));
      user = 'ann';
      save();
      user = 'bob';
      expect($httpOnce.peek('/persons')).toBeUndefined();
    });

    it('that was fetched with another token', () => {
      const { common } = $http.defaults.headers;
      common.Authorization = 'bob';
      $httpOnce.put('/persons', persons(1));
      common.Authorization = 'ann';
      save();
      common.Authorization = 'bob';
      expect($httpOnce.peek('/persons')).toBeUndefined();
    });

    it('that invalidates names, and shows the commit until then', () => {
      const list = answered('/persons', persons(1));
      save({ invalidates: '/persons' });
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual(['/persons']);
    });

    it('that invalidateOnWrite names, and shows the commit until then', () => {
      bootLive(invalidatingOnWrite);
      const list = answered('/persons', persons(1));
      save();
      expect(names(list)).toBe('Saved');
      expect(asked()).toEqual(['/persons']);
    });
  });

  it('is reported if it throws, and the write ends as without it', () => {
    const list = answered('/persons', persons(1));
    const commit = ({ data }, show) => (show.patch('/persons', data), throwing('bug')());
    const result = observe(saving({ commit })(person(1, 'New')));
    answer('PATCH /persons/1', SAVED);
    expect(result().value.data).toEqual(SAVED);
    expect(names(list)).toBe('New');
    expect(asked()).toEqual(['/persons']);
    expect(logged.splice(0)).toEqual(['bug']);
  });

  Object.entries({ 'clear()': () => $httpOnce.clear(), varyBy: (user) => user.id++ }).forEach(
    ([how, leave]) =>
      it(`is dropped if its user has gone, by ${how}`, () => {
        const user = { id: 1 };
        $httpOnce.varyBy(() => user.id);
        saving({ optimistic: undefined })(person(1, 'New'));
        const [request] = sent();
        leave(user);
        $httpOnce.put('/persons', persons(1));
        request.answer(JSON.stringify(SAVED), 200, 'Content-Type: application/json');
        expect($httpOnce.peek('/persons')).toEqual(persons(1));
      }),
  );
});

describe('a commit of one record', () => {
  useLiveApp();

  Object.entries({
    patch: (show) => show.patch('/persons', SAVED),
    remove: (show) => show.remove('/persons', 1),
  }).forEach(([verb, describe]) =>
    it(`refetches what is below its URL, and no other record, for ${verb}`, () => {
      [2, 10].forEach((id) => answered(`/persons/${id}`, person(id)));
      [1, 2].forEach((id) => answered(`/persons/${id}/pets`, []));
      $query.commit(describe);
      expect(asked()).toEqual(['/persons/1/pets']);
    }),
  );

  it('keeps the response of another record that is in flight', () => {
    live('/persons/2');
    save();
    answer('/persons/2', person(2));
    expect($httpOnce.peek('/persons/2')).toEqual(person(2));
    expect(asked()).toEqual([]);
  });

  it('refetches a response below the list that holds the record', () => {
    answered('/persons/recent', { rows: persons(2, 1) });
    save();
    expect(asked()).toEqual(['/persons/recent']);
  });

  it("refetches what is below the record's URL by any query's idKey", () => {
    answered('/persons', [{ id: 1, slug: 'ada' }], { idKey: 'slug' });
    ['ada', 'bob'].forEach((slug) => answered(`/persons/${slug}/pets`, []));
    $query.commit((show) => show.patch('/persons', { id: 1, slug: 'ada' }));
    expect(asked()).toEqual(['/persons/ada/pets']);
  });

  it('refetches all below the list if it has no id', () => {
    answered('/persons/2', person(2));
    $query.commit((show) => show.patch('/persons', { name: 'New' }));
    expect(asked()).toEqual(['/persons/2']);
  });
});

describe('a write with only a commit, which cannot run,', () => {
  useLiveApp();
  const put = () => $http.put('/persons/1');

  function write(status, task = put, commit = angular.noop) {
    ['/persons', '/persons/1', '/persons/2'].forEach((url) => answered(url, []));
    $mutation(task, { commit })();
    answer('PUT /persons/1', '', status);
  }

  [502, -1].forEach((status) =>
    it(`refetches its URL and its list after a ${status}`, () => {
      write(status);
      expect(asked()).toEqual(['/persons', '/persons/1']);
    }),
  );

  it('refetches them if the task fails after the write has succeeded', () => {
    write(200, () => put().then(() => $q.reject('no')));
    expect(asked()).toEqual(['/persons', '/persons/1']);
  });

  it('refetches them if the commit throws', () => {
    write(200, put, throwing('bug'));
    expect(asked()).toEqual(['/persons', '/persons/1']);
    expect(logged.splice(0)).toEqual(['bug']);
  });

  it('refetches nothing after a 422, which has changed nothing', () => {
    write(422);
    expect(asked()).toEqual([]);
  });
});

describe('$query.commit', () => {
  useLiveApp();

  it('edits the cache and its queries at once, and starts a digest', () => {
    const list = answered('/persons', persons(1, 2));
    let shown;
    scope.$watch(() => (shown = names(list)));
    $query.commit((show) => {
      show.remove('/persons', 2);
      show.merge('/persons', { id: 1 }, SAVED);
      append(show, person(3));
    });
    tick();
    expect(shown).toBe('Saved P3');
    expect($httpOnce.peek('/persons')).toEqual([SAVED, person(3)]);
    expect(asked()).toEqual([]);
  });

  it('does not change a response that is requested after it', () => {
    $query.commit((show) => show.patch('/persons', SAVED));
    expect(names(answered('/persons', [person(1, 'Newer')]))).toBe('Newer');
  });

  it('appends once, though an earlier commit is shown on top of the response', () => {
    const list = answered('/persons', []);
    renaming()(person(1));
    $query.commit((show) => append(show, person(2)));
    answer('PATCH /persons/1', '', 500);
    $query.commit((show) => append(show, person(3)));
    expect(list.value.map(({ id }) => id).sort()).toEqual([2, 3]);
  });

  it('goes on editing a response after more commits than it remembers', () => {
    const list = answered('/persons', []);
    for (let id = 0; id < 1010; id++)
      $query.commit((show) => show.update('/persons', () => persons(id)));
    expect(names(list)).toBe('P1009');
    expect(asked()).toEqual([]);
  });

  it('throws what its function throws, and changes nothing', () => {
    const list = answered('/persons', persons(1));
    expect(() => $query.commit((show) => (append(show, SAVED), throwing('bug')()))).toThrow('bug');
    expectBadArgument(() => $query.commit(), '$query.commit: its argument must be a function');
    expect(names(list)).toBe('P1');
  });
});
