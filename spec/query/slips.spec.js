import { $http, $httpOnce, $mutation, $query, digest, logged } from '../support/app';
import { takeWarnings } from '../support/helpers';
import { answer, answered, asked, names, person, scope, useLiveApp } from '../support/live';

describe('an easy slip with live data', () => {
  useLiveApp();

  function write(optimistic) {
    $mutation(() => $http.put('/write'), { optimistic: (arg, show) => optimistic(show) })();
    digest();
  }

  function endWrite() {
    scope.$destroy();
    answer('PUT /write', '');
  }

  it('a second argument of a mutation gets a warning, if the task would take the context for it', () => {
    $mutation((id) => id)(1, 'ignored');
    [1].forEach($mutation((id, { canceled }) => canceled && id));
    expect(takeWarnings()).toEqual([]);
    $mutation((id, name) => name)(1, 'Ada');
    expect(takeWarnings()).toEqual([jasmine.stringMatching('in place of a second argument')]);
  });

  Object.entries({
    "a record's own URL": ['/persons/1', person(1)],
    'an envelope without items': ['/persons', { results: [person(1)] }],
  }).forEach(([what, [url, body]]) =>
    it(`show.patch on ${what} gets a warning`, () => {
      answered(url, body);
      write((show) => show.patch(url, person(1, 'New')));
      expect(takeWarnings()).toEqual([jasmine.stringMatching('met an answer with no list')]);
      endWrite();
    }),
  );

  Object.entries({
    'show.patch': (show) => show.patch('/persons', person(1)),
    'show.remove': (show) => show.remove('/persons', 'ada'),
  }).forEach(([method, describe]) => {
    it(`${method} on records that all lack the idKey gets a warning`, () => {
      answered('/persons', { rows: [{ slug: 'ada' }] }, { items: 'rows' });
      write(describe);
      expect(takeWarnings()).toEqual([jasmine.stringMatching(/slip.*no "id".*idKey/)]);
      endWrite();
    });

    it(`${method} in a commit gets that warning too`, () => {
      answered('/persons', [{ slug: 'ada' }]);
      $query.commit(describe);
      expect(takeWarnings()).toEqual([jasmine.stringMatching(/slip.*no "id".*idKey/)]);
    });
  });

  Object.entries({
    'an empty list': [],
    'a list with a new row that has no id yet': [{ name: 'New' }, person(1)],
    'a list of plain values': [1, 2],
  }).forEach(([what, body]) =>
    it(`show.remove on ${what} gets no warning`, () => {
      answered('/persons', body);
      write((show) => show.remove('/persons', 1));
      expect(takeWarnings()).toEqual([]);
      endWrite();
    }),
  );

  it('show.update that returns nothing is reported, and the list stays', () => {
    const list = answered('/persons', [person(1)]);
    write((show) => show.update('/persons', () => {}));
    expect([names(list), String(logged.splice(0))]).toEqual([
      'P1',
      jasmine.stringMatching('must return the data'),
    ]);
    endWrite();
  });

  [2, 'page=2', true].forEach((wrong) =>
    it(`next that returns ${wrong} is an error`, () => {
      const feed = $query.pages('/persons', { next: () => wrong, cancelOn: scope });
      answer('/persons', [person(1)]);
      expect([names(feed), feed.hasMore]).toEqual(['P1', false]);
      expect(feed.error.message).toContain('what next returns must be an object of params');
    }),
  );

  it('a write that never ends holds up neither a view nor a write after clear()', () => {
    const list = answered('/persons', [person(1)]);
    const remove = $mutation((id) => $http.delete(`/persons/${id}`), {
      optimistic: (id, show) => show.remove('/persons', id),
    });
    remove(1);
    $httpOnce.clear();
    list.refresh();
    answer('/persons', [person(1), person(2)]);
    remove(2);
    expect([names(list), asked()]).toEqual(['P1', ['DELETE /persons/1', 'DELETE /persons/2']]);
    scope.$destroy();
    asked().forEach((request) => answer(request, ''));
  });
});
