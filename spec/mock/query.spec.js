import fc from 'fast-check';
import { $injector, $mockCrud, boot } from '../support/app';
import { idsAt, request } from '../support/crud';
import people from '../support/people';

describe('queries of $mockCrud', () => {
  beforeEach(() => {
    boot();
    $mockCrud('/people', { data: people });
  });

  async function askBoth(query) {
    const real = await fetch(`/json-server/people?${query}`);
    const mock = request('GET', `/people?${query}`);
    const summary = (status, data, total) =>
      status === 200 ? { ids: data.map(({ id }) => id), total } : status;
    return {
      real: summary(real.status, real.ok && (await real.json()), real.headers.get('X-Total-Count')),
      mock: summary(mock.status, mock.data, mock.headers('X-Total-Count')),
    };
  }

  it('give the ids, order and X-Total-Count of json-server', async () => {
    const VALUES = {
      id: [1, 5, 20, 47, 'x'],
      name: [...new Set(people.map(({ name }) => name)), 'ZO', 'é', 'a m'],
      age: [0, 9, 10, -4, 2.5, '', '1e1', 'x'],
      active: [true, false, 1, 0],
      tags: ['red', 'red,green', '', '1,,2'],
      'tags.0': ['red', 1],
      'tags.length': [0, 2],
      address: ['object', 'a'],
      'address.city': ['São Paulo', 'Oslo', 'New York', '東京', 'null'],
      'address.floor': [0, 3],
      'dotted.key': [0, 1],
      note: ['Note', 'null'],
    };
    const field = fc.constantFrom(...Object.keys(VALUES));
    // To json-server a number ties with every word, so its order of a mix depends on Node's sort.
    const sortField = field.filter((name) => name !== 'tags.0');
    const maybe = (name, value) =>
      fc.option(
        value.map((each) => [[name, each]]),
        { nil: [], freq: 2 },
      );
    const filter = field.chain((name) =>
      fc
        .tuple(
          fc.constantFrom('', '_gte', '_lte', '_ne', '_like'),
          fc.array(fc.constantFrom(...VALUES[name]), { minLength: 1, maxLength: 3 }),
          fc.constantFrom('', '', '[]', '%5B%5D'),
        )
        .map(([operator, values, brackets]) =>
          values.map((value) => [name + operator + brackets, value]),
        ),
    );
    const commaList = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map(String);
    const pairs = fc.tuple(
      fc.array(filter, { maxLength: 2 }).map((filters) => filters.flat()),
      fc.oneof(
        fc.constant([]),
        maybe('q', fc.constantFrom('o', 'ZOË', 'blue s', 'true', 'false', '0', '李', 'a+', '')),
      ),
      maybe('_sort', commaList(sortField)),
      maybe('_order', commaList(fc.constantFrom('asc', 'desc', 'DESC'))),
      maybe('_page', fc.nat(7)),
      maybe('_limit', fc.nat(30)),
      maybe('_start', fc.nat(50)),
      maybe('_end', fc.nat(60)),
      maybe('_', fc.nat()),
      maybe('cacheBuster', fc.nat()),
    );
    const queries = fc.tuple(pairs, fc.constantFrom('+', '%20')).map(([groups, space]) =>
      groups
        .flat()
        .map(([name, value]) => `${name}=${encodeURIComponent(value).replaceAll('%20', space)}`)
        .join('&'),
    );

    let nonEmpty = 0;
    for (const query of fc.sample(queries, { seed: SETTINGS.seed, numRuns: SETTINGS.schedules })) {
      const { real, mock } = await askBoth(query);
      expect(mock).withContext(query).toEqual(real);
      if (real.ids.length) nonEmpty++;
    }
    expect(nonEmpty).toBeGreaterThan(SETTINGS.schedules / 5);
  }, 600000);

  it('differ from json-server where docs/internals.md says', async () => {
    const everyone = { ids: people.map(({ id }) => id), total: null };
    const some = jasmine.objectContaining({ ids: jasmine.any(Array) });
    const differences = {
      '_page=x': [some, 400],
      '_limit=-1': [some, 400],
      '_sort=id&_order=down': [some, 400],
      'name=%E0': [some, 400],
      'name_like=(': [500, 400],
      '_sort=age&_sort=id': [500, jasmine.objectContaining({ ids: idsAt('/people?_sort=age,id') })],
      // The word `red` and the number 1, in the order of the records.
      'id=18&id=5&_sort=tags.0': [
        { ids: [18, 5], total: null },
        { ids: [5, 18], total: null },
      ],
      'nobody_gte=1': [{ ids: [], total: null }, everyone],
      'address[city]=Oslo': [
        { ids: [], total: null },
        { ids: idsAt('/people?address.city=Oslo'), total: null },
      ],
    };
    for (const [query, [real, mock]] of Object.entries(differences)) {
      expect(await askBoth(query))
        .withContext(query)
        .toEqual({ real, mock });
    }
  });

  it('take the brackets of $httpParamSerializerJQLike', () => {
    const idsFor = (params) =>
      idsAt(`/people?${$injector.get('$httpParamSerializerJQLike')(params)}`);
    expect(idsFor({ id: [1, 3] })).toEqual([1, 3]);
    expect(idsFor({ id_lte: 3, id_ne: [1, 3] })).toEqual([2]);
    expect(idsFor({ address: { city: ['Oslo', 'oslo'] }, _sort: ['age', 'id'] })).toEqual(
      idsAt('/people?address.city=Oslo&address.city=oslo&_sort=age,id'),
    );
    expect(idsAt('/people?id[0]=1&id[1]=3&id=2&_sort=id')).toEqual([1, 2, 3]);
  });

  it('leave the brackets in the name of a field that has them', () => {
    $mockCrud('/forms', {
      data: [
        { 'a[]': 1, a: 2 },
        { 'a[]': 2, a: 1 },
      ],
    });
    expect(idsAt('/forms?a[]=1')).toEqual([1]);
  });

  it('take the loosest of many bounds, for text and for numbers', () => {
    $mockCrud('/mixed', { data: [{ a: 9 }, { a: '9' }, { a: 10 }, { a: '10' }, { a: 8 }] });
    expect(idsAt('/mixed?a_gte=x&a_gte=10&a_gte=9')).toEqual([1, 2, 3, 4]);
    expect(idsAt('/mixed?a_lte=-&a_lte=10&a_lte=9')).toEqual([1, 2, 3, 4, 5]);
    expect(idsAt('/mixed?a_lte=x')).toEqual([2, 4]);
  });

  it('find a field after a name that is none', () => {
    const ids = idsAt('/people?address.floor=3&dotted.key=0');
    expect([ids.length, idsAt('/people?x=1&y=1&address.floor=3&dotted.key=0')]).toEqual([1, ids]);
  });

  it('sort by the first mention of a field, and past an unknown one', () => {
    expect(idsAt('/people?_sort=x,age,age,id&_order=asc,desc,asc,desc')).toEqual(
      idsAt('/people?_sort=age,id&_order=desc,desc'),
    );
  });

  it('sort numbers before words, whatever order the records are in', () => {
    const sorted = [-1, 2, 10, 'ant', 'bee', 'cat', null];
    const orders = fc.shuffledSubarray(sorted, { minLength: sorted.length });
    fc.sample(orders, { seed: SETTINGS.seed, numRuns: 20 }).forEach((values, index) => {
      $mockCrud(`/mix${index}`, { data: values.map((value) => ({ value })) });
      const { data } = request('GET', `/mix${index}?_sort=value`);
      expect(data.map(({ value }) => value)).toEqual(sorted);
    });
  });

  it('sort digits in a text among the numbers', () => {
    $mockCrud('/mixed', { data: [{ a: 10 }, { a: '9' }, { a: 9 }, { a: 'x' }, { a: 8 }] });
    expect(idsAt('/mixed?_sort=a')).toEqual([5, 2, 3, 1, 4]);
  });

  it('say why they make no sense', () => {
    const why = (query) => request('GET', `/people?${query}`).data.error;
    expect(why('_page=x')).toBe('_page must be a whole number, got "x"');
    expect(why('_order=down')).toBe('_order must be asc or desc, got "down"');
    expect(why('name_like=(')).toContain('_like must be a regular expression');
  });

  it('survive a field named toString', () => {
    $mockCrud('/odd', {
      data: [
        { id: 1, a: { toString: 1 } },
        { id: 2, a: [{ toString: 1 }] },
      ],
    });
    expect(idsAt('/odd?a_ne=x&a_gte=1&_sort=a')).toEqual([1, 2]);
  });

  it('copy only the page out of 50,000 records, and find an id without a scan', () => {
    $mockCrud('/many', { data: Array.from({ length: 50000 }, (_, id) => ({ id, group: id % 2 })) });
    const copiers = [
      spyOn(JSON, 'stringify'),
      spyOn(JSON, 'parse'),
      spyOn(angular, 'copy'),
      spyOn(Object, 'defineProperty'),
    ];
    copiers.forEach((spy) => spy.and.callThrough());
    const page = request('GET', '/many?group=1&_sort=id&_order=desc&_page=2&_limit=2');
    const calls = copiers.flatMap((spy) => spy.calls.allArgs());
    const longest = Math.max(...calls.map(([value]) => value?.length ?? 0));
    expect([page.data.map(({ id }) => id), page.headers('X-Total-Count')]).toEqual([
      [49995, 49993],
      '25000',
    ]);
    expect([calls.length < 100, longest < 100]).toEqual([true, true]);

    const forEach = spyOn(Map.prototype, 'forEach').and.callThrough();
    const { data } = request('GET', '/many/49999');
    expect([forEach.calls.count(), data.id]).toEqual([0, 49999]);
  });
});
