import { $httpOnce, $mutation, digest } from '../support/app';
import { manualTask } from '../support/helpers';
import {
  answer,
  answered,
  live,
  livePages,
  names,
  pass,
  person,
  persons,
  renaming,
  render,
  scope,
  useLiveApp,
} from '../support/live';

describe("the app's code cannot reach the cache", () => {
  useLiveApp();

  Object.entries({
    'its list': [[1, 2, 3], (list) => list.reverse()],
    'a list in an envelope': [{ a: { rows: [1, 2, 3] } }, ({ a }) => a.rows.reverse()],
    'a list by an expression': [{ rows: [1, 2, 3] }, 'rows.reverse()'],
  }).forEach(([what, [body, select]]) =>
    it(`through a select that reorders ${what}`, () => {
      answered('/a', body, { select }).stop();
      expect(live('/a', { select }).value).toEqual([3, 2, 1]);
      expect($httpOnce.peek('/a')).toEqual(body);
    }),
  );

  it('through a select that edits its rows under copy', () => {
    const select = (rows) => rows.map((row) => Object.assign(row, { name: 'Edited' }));
    answered('/a', persons(1), { select, copy: true });
    expect($httpOnce.peek('/a')).toEqual(persons(1));
  });

  it('through a next that takes from its page', () => {
    const list = livePages('/persons', { next: ({ data }) => ({ after: data.pop().id }) });
    answer('/persons', persons(1, 2));
    expect(names(list)).toBe('P1 P2');
  });

  it('through an update that pushes on its list', () => {
    const list = answered('/persons', persons(1));
    const task = manualTask();
    $mutation(task, {
      optimistic: (_, show) => show.update('/persons', (rows) => (rows.push(person(2)), rows)),
    })();
    expect(names(list)).toBe('P1 P2');
    task.runs[0].reject('no');
    expect(names(list)).toBe('P1');
  });
});

describe('select', () => {
  useLiveApp();

  it('does not run again for equal data', () => {
    const select = jasmine.createSpy().and.callFake((list) => list.reverse());
    const query = answered('/a', persons(1, 2), { select });
    query.refresh();
    answer('/a', persons(1, 2));
    expect(select).toHaveBeenCalledTimes(1);
    expect(names(query)).toBe('P2 P1');
  });

  it('does not run again for the equal pages of an infinite list', () => {
    const select = jasmine.createSpy().and.callFake((list) => list);
    const list = livePages('/persons', { select });
    answer('/persons', persons(1));
    list.refresh();
    answer('/persons', persons(1));
    expect(select).toHaveBeenCalledTimes(1);
  });

  it('keeps its error through equal data', () => {
    const query = answered('/a', {}, { select: ({ rows }) => rows.length });
    query.refresh();
    answer('/a', {});
    expect(query.error).toEqual(jasmine.any(TypeError));
  });
});

describe('a live query with copy', () => {
  useLiveApp();
  const ROWS = '<input type="checkbox" ng-repeat="p in list.value" ng-model="p.ticked">';

  function tickedList(options) {
    scope.list = answered('/persons', persons(1, 2), { copy: true, interval: 10, ...options });
    const element = render(ROWS);
    scope.list.value[0].ticked = true;
    return element;
  }

  function poll(body) {
    pass(10);
    answer('/persons', body);
  }

  it('keeps its value, with its edits, through equal data', () => {
    const element = tickedList();
    const before = scope.list.value;
    poll(persons(1, 2));
    expect(scope.list.value).toBe(before);
    expect(element.firstElementChild.checked).toBeTrue();
    expect($httpOnce.peek('/persons')).toEqual(persons(1, 2));
  });

  it('keeps an edited row that has moved while another changed', () => {
    tickedList();
    const [row] = scope.list.value;
    poll([person(2, 'Changed'), person(1)]);
    expect(scope.list.value[1]).toBe(row);
    expect(names(scope.list)).toBe('Changed P1');
  });

  it('keeps the edits of a changed row in the fields that the server left, and its element', () => {
    const element = tickedList();
    const box = element.firstElementChild;
    scope.list.value[0].name = 'Typed';
    poll([person(1, 'Changed'), person(2)]);
    expect({ ...scope.list.value[0] }).toEqual({ id: 1, name: 'Changed', ticked: true });
    expect(element.firstElementChild).toBe(box);
  });

  it('keeps the edits of rows that select made', () => {
    tickedList({ select: (rows) => rows.map((row) => ({ ...row })) });
    poll([person(1), person(2, 'Changed')]);
    expect(scope.list.value[0].ticked).toBeTrue();
  });

  it('keeps an edit through an optimistic update and its rollback', () => {
    tickedList();
    renaming()(person(1, 'New'));
    scope.list.value[0].note = 'typed';
    answer('PATCH /persons/1', '', 500);
    expect(angular.copy(scope.list.value[0])).toEqual({
      ...person(1),
      ticked: true,
      note: 'typed',
    });
  });

  it("does not carry an edit over to another record's URL", () => {
    let id = 1;
    const query = live(() => `/persons/${id}`, { copy: true, keepPrevious: true });
    answer('/persons/1', person(1));
    query.value.ticked = true;
    id = 2;
    answer('/persons/2', person(2));
    expect(query.value).toEqual(person(2));
  });

  it('shares no edit with another query', () => {
    tickedList();
    expect(live('/persons', { copy: true }).value).toEqual(persons(1, 2));
  });
});

describe('a changed record', () => {
  useLiveApp();
  const priced = (price) => [person(1), { ...person(2), price }];

  it('is what ng-options gives the model, though no label has changed', () => {
    scope.list = answered('/a', priced(1));
    const select = render(
      '<select ng-model="chosen" ng-options="p.name for p in list.value"></select>',
    ).firstChild;
    [2, 3].forEach((price) => ($httpOnce.put('/a', priced(price)), digest()));
    select.selectedIndex = select.options.length - 1;
    angular.element(select).triggerHandler('change');
    expect(scope.chosen.price).toBe(3);
  });

  it('stays selected in ng-options, and reaches the model', () => {
    scope.list = answered('/a', priced(1));
    scope.chosen = scope.list.value[1];
    const select = render(
      '<select ng-model="chosen" ng-options="p.name for p in list.value"></select>',
    ).firstChild;
    $httpOnce.put('/a', priced(2));
    digest();
    expect(select.selectedOptions[0].text).toBe('P2');
    expect(scope.chosen.price).toBe(2);
  });

  [{}, { copy: true }].forEach((options) =>
    it(`gets a new row with trackRows: false, and no other does, under ${JSON.stringify(options)}`, () => {
      scope.list = answered('/persons', persons(1, 2), { trackRows: false, ...options });
      const element = render('<p ng-repeat="p in list.value">{{::p.name}}</p>');
      const [, kept] = element.children;
      $httpOnce.put('/persons', [person(1, 'Put'), person(2)]);
      digest();
      expect(element.textContent).toBe('PutP2');
      renaming()(person(1, 'New'));
      digest();
      expect(element.textContent).toBe('NewP2');
      expect(element.children[1]).toBe(kept);
      answer('PATCH /persons/1', '');
    }),
  );
});
