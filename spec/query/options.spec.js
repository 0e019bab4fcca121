import { $http, $httpOnce, $mutation, $query, digest, logged, tick } from '../support/app';
import { expectBadArgument, manualTask, takeWarnings, throwing } from '../support/helpers';
import {
  answer,
  answered,
  bootLive,
  fire,
  live,
  loadedPages,
  names,
  pass,
  person,
  persons,
  renaming,
  render,
  scope,
  sent,
  useLiveApp,
  withQueryDefaults,
} from '../support/live';
import { intercepting } from '../support/modules';

describe('backgroundConfig', () => {
  useLiveApp();
  const backgroundConfig = { quiet: true };
  let last;
  const recording = intercepting({ request: (config) => (last = config) });
  const isQuiet = () => (digest(), !!last.quiet);
  beforeEach(() => bootLive(recording));

  Object.entries({
    focus: () => fire('focus'),
    reconnect: () => fire('online'),
    interval: () => pass(100),
    invalidation: () => $httpOnce.invalidate('/a'),
  }).forEach(([cause, act]) => {
    it(`is added to a refetch by ${cause}`, () => {
      answered('/a', 1, { backgroundConfig, ttl: 0, interval: 100 });
      act();
      expect(isQuiet()).toBeTrue();
    });

    it(`is not added by ${cause} while no value is shown`, () => {
      live('/a', { backgroundConfig, interval: 100 });
      answer('/a', '', 500);
      act();
      expect(isQuiet()).toBeFalse();
    });
  });

  it('is not added to a first request, though a stale value is shown', () => {
    $httpOnce.put('/a', 1);
    live('/a', { backgroundConfig, ttl: 0 });
    expect(isQuiet()).toBeFalse();
  });

  it('is not added to a refresh, though an invalidation came first', () => {
    const query = answered('/a', 1, { backgroundConfig });
    $httpOnce.invalidate('/a');
    query.refresh();
    expect(isQuiet()).toBeFalse();
  });

  it('does not change which request it is, even by a header', () => {
    answered('/a', 1, { headers: { A: 'a' }, backgroundConfig: { headers: { B: 'b' } } });
    $httpOnce.invalidate('/a');
    answer('/a', 2);
    expect(sent()[1].headers).toEqual(jasmine.objectContaining({ A: 'a', B: 'b' }));
    expect($httpOnce.peek('/a', { headers: { A: 'a' } })).toBe(2);
  });

  it('is a default of the provider', () => {
    bootLive(recording, withQueryDefaults({ backgroundConfig }));
    answered('/a', 1);
    $httpOnce.invalidate('/a');
    expect(isQuiet()).toBeTrue();
  });
});

describe('trackRows', () => {
  useLiveApp();

  it('is a default of the provider', () => {
    bootLive(withQueryDefaults({ trackRows: false }));
    scope.list = answered('/persons', persons(1));
    const element = render('<p ng-repeat="p in list.value">{{::p.name}}</p>');
    $httpOnce.put('/persons', [person(1, 'New')]);
    digest();
    expect(element.textContent).toBe('New');
  });
});

describe('items', () => {
  useLiveApp();
  const NEW = person(1, 'New');

  [
    ['a path', '/persons', 'a.b', (rows) => ({ a: { b: [rows], n: 1 } })],
    ['a field with a dot', '/persons', 'a.b', (row) => ({ 'a.b': [row], a: { b: persons(1) } })],
    ['a wrapped record', '/persons/1', 'person', (row) => ({ person: row })],
    ['a record at a path', '/persons/1', 'a.b', (row) => ({ a: { b: row } })],
    ['a list in the record', '/persons/1', 'pets', (row) => ({ ...row, pets: persons(1) })],
  ].forEach(([what, url, items, wrap]) =>
    it(`lets show.patch find the record, for ${what}`, () => {
      const query = answered(url, wrap(person(1)), { items });
      renaming()(NEW);
      expect(query.value).toEqual(wrap(NEW));
      expect($httpOnce.peek(url)).toEqual(wrap(person(1)));
      answer('PATCH /persons/1', '');
    }),
  );

  it('may be a path for an infinite list', () => {
    const pages = [1, 2].map((id) => ({ _embedded: { users: persons(id) } }));
    const list = loadedPages(pages, { items: '_embedded.users', next: () => ({ page: 2 }) });
    expect(names(list)).toBe('P1 P2');
  });
});

describe('data', () => {
  useLiveApp();
  const BODY = { count: 7, rows: persons(1) };

  it('is the data before select, and is not enumerable', () => {
    const query = live('/a', { select: 'rows' });
    expect(query.data).toBeUndefined();
    answer('/a', BODY);
    expect(query.data).toEqual(BODY);
    expect(Object.keys(query)).not.toContain('data');
    for (const name in query) expect(name).not.toBe('data');
  });

  it('has the optimistic updates', () => {
    const query = answered('/a', BODY, { select: 'rows' });
    $mutation(manualTask(), {
      optimistic: (_, show) => show.update('/a', (body) => ({ ...body, count: 8 })),
    })();
    expect(query.data.count).toBe(8);
  });

  it('is the last page of an infinite list', () => {
    const last = { count: 8, rows: persons(2) };
    const list = loadedPages([BODY, last], { items: 'rows', next: () => ({ page: 2 }) });
    expect(list.data).toEqual(last);
  });

  it('is emptied by clear()', () => {
    const query = answered('/a', BODY);
    $httpOnce.clear();
    expect(query.data).toBeUndefined();
  });
});

describe('the counts of the whole app', () => {
  useLiveApp();

  it('have each request of live queries once in $query.fetching', () => {
    const [leaving] = [live('/a'), live('/a'), live('/b')];
    const last = live('/c');
    $httpOnce('/plain');
    expect($query.fetching).toBe(3);
    leaving.stop();
    expect($query.fetching).toBe(3);
    answer('/a', 1);
    answer('/b', '', 500);
    expect($query.fetching).toBe(1);
    last.stop();
    expect($query.fetching).toBe(0);
    answer('/plain', 1);
  });

  it("have the request for an infinite list's next page in $query.fetching", () => {
    loadedPages([persons(1, 2)]).loadMore();
    digest();
    expect($query.fetching).toBe(1);
  });

  it('have the running and waiting mutations in $mutation.pending', () => {
    const task = manualTask();
    const save = $mutation(task);
    [save, save, $mutation(task)].forEach((mutate) => mutate());
    expect($mutation.pending).toBe(3);
    task.runs[0].reject('no');
    expect($mutation.pending).toBe(2);
    $httpOnce.clear();
    expect($mutation.pending).toBe(2);
  });
});

describe('onError', () => {
  useLiveApp();
  let onError;
  beforeEach(() => {
    onError = jasmine.createSpy('onError');
    bootLive(withQueryDefaults({ onError }));
  });

  it('hears once of a failure that queries share, with its URL', () => {
    const [query] = [live('/a?x=1'), live('/a', { params: { x: 1 } })];
    answer('/a?x=1', '', 500);
    expect(onError).toHaveBeenCalledOnceWith(query.error, { url: '/a?x=1' });
  });

  it('has the URL of the page that failed', () => {
    loadedPages([persons(1, 2)]).loadMore();
    answer('/persons?page=2', '', 500);
    expect(onError.calls.argsFor(0)[1]).toEqual({ url: '/persons?page=2' });
  });

  it('hears of each further failure, even with the same reason', () => {
    const query = live('/a', { load: throwing('no') });
    digest();
    query.refresh();
    digest();
    expect(onError).toHaveBeenCalledTimes(2);
  });

  it('hears only of the last attempt', () => {
    live('/a', { retry: 1 });
    answer('/a', '', 503);
    tick(1000);
    answer('/a', '', 503);
    expect(onError).toHaveBeenCalledTimes(1);
  });

  it('hears once of a throw in select', () => {
    const query = answered('/a', 1, { select: throwing('bug') });
    query.refresh();
    answer('/a', 1);
    expect(onError).toHaveBeenCalledOnceWith('bug', { url: '/a' });
  });

  it('hears of a mutation, with no URL', () => {
    $mutation(throwing('no'))();
    digest();
    expect(onError).toHaveBeenCalledOnceWith('no', {});
  });

  it('hears of no cancellation, nor of a failure that staleIfError covers', () => {
    answered('/covered', 1, { staleIfError: 1000 }).refresh();
    answer('/covered', '', 503);
    live('/stopped').stop();
    const save = $mutation(() => $http.put('/a'));
    [1, 2].forEach(save);
    live('/cleared');
    digest();
    $httpOnce.clear();
    answer('PUT /a', '');
    expect(onError).not.toHaveBeenCalled();
  });

  it('may throw, which is reported', () => {
    onError.and.throwError('bug');
    const query = live('/a');
    answer('/a', '', 500);
    expect(query.error.status).toBe(500);
    expect(String(logged.splice(0))).toBe('Error: bug');
  });
});

describe('an option', () => {
  useLiveApp();

  Object.entries({
    enabled: 'falsy',
    staleTime: 'ttl',
    refetchInterval: 'interval',
    initialData: '$httpOnce.put',
    refetchOnWindowFocus: 'refreshOnFocus',
    queryFn: 'load',
    getNextPageParam: 'next',
  }).forEach(([name, remedy]) =>
    it(`named ${name}, as in TanStack Query, gets a warning with our way`, () => {
      live('/a', { [name]: false });
      live(() => ({ url: '/a', [name]: false }));
      const warnings = takeWarnings();
      expect(warnings).toEqual([
        jasmine.stringContaining(`[$qUtils:unknown] $query: unknown option "${name}"`),
      ]);
      expect(warnings[0].split(';')[1]).toContain(remedy);
    }),
  );

  ['keepStale', 'trackRows', 'backgroundConfig'].forEach((name) =>
    it(`${name} of the wrong kind is refused`, () => {
      expectBadArgument(() => $query('/a', { [name]: 1 }), `$query: ${name} must be`);
    }),
  );
});
