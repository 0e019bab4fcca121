import { $httpOnce, $mutation, digest } from '../support/app';
import { manualTask } from '../support/helpers';
import {
  answer,
  answered,
  live,
  person,
  renaming,
  render,
  scope,
  useLiveApp,
} from '../support/live';

describe('the objects of a live query', () => {
  useLiveApp();
  const range = (count) => Array.from({ length: count }, (_, index) => person(index + 1));

  /** Puts one answer and then another. Gives the value for each. */
  function follow(first, second, options) {
    $httpOnce.put('/a', first);
    const query = live('/a', options);
    const before = query.value;
    $httpOnce.put('/a', second);
    query.stop();
    return [before, query.value];
  }
  const isKept = (...answers) => Object.is(...follow(...answers));
  const placesIn = ([before, after]) => after.map((record) => before.indexOf(record));

  it('stay the same when nothing has changed but what AngularJS keeps on them', () => {
    const make = () => ({
      list: [
        { id: 1, at: new Date(1), tags: ['a', NaN], n: NaN, none: null },
        [1],
        { a: undefined },
      ],
    });
    const marked = Object.assign(make(), { $$hashKey: 'x', $promise: {}, $resolved: true });
    expect([isKept(make(), make()), isKept(marked, make()), isKept(make(), marked)]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('are new when anything else has', () => {
    class Secret {
      #n;
      constructor(n) {
        this.#n = n;
      }
      get n() {
        return this.#n;
      }
    }
    const pairs = [
      [{ $ref: 1 }, { $ref: 2 }],
      [{ a: 1 }, { a: 1, b: undefined }],
      [{ a: undefined }, { b: undefined }],
      [{ a: 1, b: 2 }, { a: 1 }],
      [{ a: [] }, { a: {} }],
      [[1, 2], [1]],
      [[new Date(1)], [new Date(2)]],
      [[new Map([[1, 1]])], [new Map()]],
      [[new Secret(1)], [new Secret(2)]],
      [Object.assign([1], { total: 1 }), Object.assign([1], { total: 2 })],
      [{}, JSON.parse('{"__proto__":{}}')],
    ];
    pairs.forEach(([one, other]) => {
      const [before, after] = follow(one, other);
      expect([after === before, after]).toEqual([false, other]);
    });
  });

  it('are found by id wherever they moved, as text, and each once', () => {
    expect(
      placesIn(follow(range(3), [person(9), person(3), person(1), person(2, 'changed')])),
    ).toEqual([-1, 2, 0, -1]);
    expect(
      placesIn(
        follow(
          [person(1), person(1, 'twin')],
          [person(2), person(1), person(1, 'twin'), person(1)],
        ),
      ),
    ).toEqual([-1, 0, 1, -1]);
    expect(
      placesIn(
        follow([{ k: { a: 1 } }, { k: { a: 2 } }], [{ k: { a: 2 } }, { k: { a: 1 } }], {
          idKey: 'k',
        }),
      ),
    ).toEqual([1, 0]);
    expect(
      placesIn(follow([{ n: 1 }, { n: 2 }, person(1)], [person(1), { n: 2 }, { n: 1 }])),
    ).toEqual([2, 1, -1]);
  });

  it('are kept inside an envelope, a changed record and what select makes', () => {
    const make = (name) => ({
      rows: Object.assign([{ id: 1, name, address: { city: 'Oslo' } }, person(2)], { total: 2 }),
    });
    const [before, after] = follow(make('old'), make('new'));
    expect([
      after,
      after.rows[0].address === before.rows[0].address,
      after.rows[1] === before.rows[1],
    ]).toEqual([make('new'), true, true]);
    expect(
      placesIn(
        follow(make('old'), make('new'), { select: ({ rows }) => rows.map((row) => ({ ...row })) }),
      ),
    ).toEqual([-1, 1]);
  });

  it('are never edited, and a changed record keeps its class', () => {
    class Boat {
      constructor(name) {
        Object.assign(this, { id: 1, name, crew: [1] });
      }
    }
    const answers = ['old', 'new'].map((name) => Object.freeze([Object.freeze(new Boat(name))]));
    const [before, after] = follow(...answers);
    expect([after[0], after[0].crew === before[0].crew]).toEqual([new Boat('new'), true]);
  });

  it('are the same for all views of one answer', () => {
    const views = [answered('/a', range(2)), live('/a')];
    $httpOnce.put('/a', [person(1), person(2, 'changed')]);
    expect(views[0].value).toBe(views[1].value);
  });

  it('may be cyclic or very deep', () => {
    const cyclic = (name, at = 1) => {
      const order = { id: 1, name, at: new Date(at), lines: [{}, {}] };
      order.lines.forEach((line) => (line.order = order));
      return [order];
    };
    const deep = (leaf) => range(50000).reduce((inner) => ({ inner }), leaf);
    expect([isKept(cyclic('a'), cyclic('a')), isKept(deep(1), deep(1))]).toEqual([true, true]);
    expect([
      isKept(cyclic('a'), cyclic('b')),
      isKept(cyclic('a'), cyclic('a', 2)),
      isKept(deep(1), deep(2)),
    ]).toEqual([false, false, false]);
    const [, [order]] = follow(cyclic('a'), cyclic('b'));
    expect(order.lines[0].order).toBe(order);
  });

  describe('in a template', () => {
    const REPEAT = '<p ng-repeat="p in list.value">{{p.name}}</p>';
    const rowsOf = (element) => [...element.querySelectorAll('p')];

    it('make one new row of a record that is put in front of 1,000', () => {
      scope.list = answered('/persons', range(1000));
      const element = render(REPEAT);
      const before = new Set(rowsOf(element));
      scope.list.refresh();
      answer('/persons', [person(0), ...range(1000)]);
      expect(
        rowsOf(element)
          .filter((row) => !before.has(row))
          .map((row) => row.textContent),
      ).toEqual(['P0']);
    });

    it('keep their row through a change, a write and its failure, with a key that JSON does not show', () => {
      scope.list = answered('/persons', range(2));
      const element = render(REPEAT);
      const [row] = rowsOf(element);
      const steps = [
        () => $httpOnce.put('/persons', [person(2), person('1', 'Put')]),
        () => renaming()(person(1, 'New')),
        () => answer('PATCH /persons/1', '', 500),
      ];
      expect(
        steps.map((step) => (step(), digest(), rowsOf(element)[1] === row && row.textContent)),
      ).toEqual(['Put', 'New', 'Put']);
      expect([JSON.stringify(scope.list.value[1]), $httpOnce.peek('/persons')]).toEqual([
        '{"id":"1","name":"Put"}',
        undefined,
      ]);
    });

    it('keep their row when they cannot be copied', () => {
      class Secret {
        #name;
        id = 1;
        constructor(name) {
          this.#name = name;
        }
        get name() {
          return this.#name;
        }
      }
      $httpOnce.put('/persons', [new Secret('old')]);
      scope.list = live('/persons');
      const element = render(REPEAT);
      const [row] = rowsOf(element);
      $httpOnce.put('/persons', [new Secret('new')]);
      digest();
      expect([rowsOf(element)[0] === row, row.textContent]).toEqual([true, 'new']);
    });

    it('are two rows when two have one id, or one was spread from another', () => {
      scope.list = answered('/persons', [person(1), person(1, 'twin')]);
      const element = render(REPEAT);
      $mutation(manualTask(), {
        optimistic: (_, show) =>
          show.update('/persons', (list) => [{ ...list[1], id: 2, name: 'copy' }, ...list]),
      })();
      digest();
      expect(rowsOf(element).map((row) => row.textContent)).toEqual(['copy', 'P1', 'twin']);
    });

    it('keep a selection of ng-options', () => {
      scope.list = answered('/persons', range(3));
      scope.chosen = scope.list.value[1];
      scope.changed = jasmine.createSpy('changed');
      const select = render(
        '<select ng-model="chosen" ng-change="changed()" ng-options="p.name for p in list.value"></select>',
      ).firstChild;
      $httpOnce.put('/persons', [person(0), person(2, 'Changed')]);
      digest();
      expect([select.selectedOptions[0].text, scope.chosen.name]).toEqual(['Changed', 'Changed']);
      expect(scope.changed).toHaveBeenCalledTimes(1);
    });
  });
});
