import { $httpBackend, $mockCrud, $resource, boot, digest, tick } from '../support/app';
import { answer, request } from '../support/crud';
import { expectBadArgument, outcomeOf } from '../support/helpers';

describe('$mockCrud', () => {
  const seed = () => [
    { id: 1, name: 'Ada', tags: ['x'] },
    { id: '7', name: 'Bo' },
    { id: 'a/b é', name: 'Cy' },
  ];
  let data, persons;
  beforeEach(() => {
    boot();
    data = seed();
    persons = $mockCrud('/persons', { data });
  });

  it('reads a list and a record, by the decoded text of its id', () => {
    expect(answer('GET', '/persons/')).toEqual([200, data]);
    expect(
      ['/persons/1/?x=2', '/persons/7', '/persons/a%2Fb%20%C3%A9'].map(
        (url) => request('GET', url).data,
      ),
    ).toEqual(data);
  });

  it('creates with a Location, one above the highest number ever held', () => {
    expect(answer('DELETE', '/persons/7')).toEqual([200, data[1]]);
    const created = request('POST', '/persons', { name: 'Di' });
    expect([created.status, created.statusText, created.headers('Location'), created.data]).toEqual(
      [201, 'Created', '/persons/8', { name: 'Di', id: 8 }],
    );
    [{ id: 0 }, { id: 20 }, { id: null }, { id: 2 ** 60 }, { id: '' }].forEach((body) =>
      request('POST', '/persons', body),
    );
    expect(persons.all().map(({ id }) => id)).toEqual([1, 'a/b é', 8, 0, 20, 21, 2 ** 60, 22]);
    expect(request('POST', '/persons', { id: 'x y/z' }).headers('Location')).toBe(
      '/persons/x%20y%2Fz',
    );
  });

  it('merges and replaces in place, keeping the id and its type', () => {
    expect(answer('POST', '/persons', { id: '1', a: 1 })).toEqual([200, { ...data[0], a: 1 }]);
    expect(answer('POST', '/persons/1', { id: 5, b: 2 })).toEqual([
      200,
      { ...data[0], a: 1, b: 2 },
    ]);
    expect(answer('PATCH', '/persons/7', { c: 3 })).toEqual([200, { ...data[1], c: 3 }]);
    expect(answer('PUT', '/persons/1', { id: 5, d: 4 })).toEqual([200, { id: 1, d: 4 }]);
    expect(persons.all()).toEqual([{ id: 1, d: 4 }, { ...data[1], c: 3 }, data[2]]);
  });

  it('answers 404 for an unknown id', () => {
    $mockCrud('/pets', { notFound: 'No such pet' });
    for (const method of ['GET', 'POST', 'PATCH', 'PUT', 'DELETE']) {
      expect(answer(method, '/persons/constructor', {})).toEqual([
        404,
        { error: 'no record has id constructor' },
      ]);
      expect(answer(method, '/pets/1', {})).toEqual([404, 'No such pet']);
    }
  });

  it('answers 400 for a bad body or id, says why, and changes nothing', () => {
    for (const body of [undefined, '{broken', '[1]', 'null', '"text"', new FormData()]) {
      for (const [method, url] of [
        ['POST', '/persons'],
        ['PUT', '/persons/1'],
        ['PATCH', '/persons/1'],
      ]) {
        expect(answer(method, url, body)).toEqual([
          400,
          { error: jasmine.stringContaining('must be a JSON object') },
        ]);
      }
    }
    expect(answer('POST', '/persons', { id: true })).toEqual([
      400,
      { error: 'id must be a string or a number, got true' },
    ]);
    expect(answer('GET', '/persons/%E0')).toEqual([
      400,
      { error: jasmine.stringContaining('percent-encoding') },
    ]);
    expect(persons.all()).toEqual(seed());
  });

  it('validates the record as it would be stored', () => {
    const validate = jasmine.createSpy().and.callFake((pet) => pet.age < 0 && { age: 'negative' });
    const pets = $mockCrud('/pets', { data: [{ id: 1, name: 'Rex' }], validate });
    expect(answer('PATCH', '/pets/1', { age: -1 })).toEqual([400, { age: 'negative' }]);
    request('POST', '/pets', { age: -1 });
    request('POST', '/pets', { age: 1 });
    expect(validate.calls.allArgs().flat()).toEqual([
      { id: 1, name: 'Rex', age: -1 },
      { id: 2, age: -1 },
      { id: 2, age: 1 },
    ]);
    validate.calls.mostRecent().args[0].age = 99;
    expect(pets.all()).toEqual([
      { id: 1, name: 'Rex' },
      { id: 2, age: 1 },
    ]);

    validate.and.throwError('a bug in the spec');
    expect(() => request('POST', '/pets', {})).toThrowError('a bug in the spec');
  });

  it('takes idKey and itemUrl, and gives ids to data without', () => {
    $mockCrud('/a.b', { idKey: 'key', itemUrl: '/one/', data: [{ name: 'first' }, { key: 1 }] });
    expect(request('POST', '/one', {}).headers('Location')).toBe('/one/3');
    expect([request('GET', '/one/2').data, request('GET', '/a.b').data.length]).toEqual([
      { name: 'first', key: 2 },
      3,
    ]);
  });

  it('takes __proto__ for an ordinary id and field', () => {
    request('POST', '/persons', '{"id":"__proto__"}');
    request('PATCH', '/persons/__proto__', '{"__proto__":{"admin":true}}');
    expect(JSON.stringify(request('GET', '/persons?__proto__.admin=true').data)).toBe(
      '[{"id":"__proto__","__proto__":{"admin":true}}]',
    );
  });

  it('shares no object with its caller, and resets', () => {
    persons.all()[0].tags.push('changed');
    request('GET', '/persons/1').data.tags.push('changed');
    request('POST', '/persons', {});
    request('PATCH', '/persons/1', { name: 'changed' });
    expect([data, persons.all()[0].tags]).toEqual([seed(), ['x']]);
    data[0].tags.push('changed');
    persons.reset();
    expect([persons.all(), request('POST', '/persons', {}).data.id]).toEqual([seed(), 8]);
  });

  it('leaves other URLs to the app', () => {
    $httpBackend.whenGET(/./).respond('own');
    expect(
      ['/persons2', '/persons/1/pets', '/x/persons', '/persons//'].map(
        (url) => request('GET', url).data,
      ),
    ).toEqual(Array(4).fill('own'));
  });

  for (const mock of ['ngMock', 'ngMockE2E']) {
    it(`serves all five default actions of $resource under ${mock}`, () => {
      boot(mock);
      const pets = $mockCrud('/pets', { data: [{ id: 1 }, { id: 2 }] });
      const Pet = $resource('/pets/:id', { id: '@id' });
      const finish = (result) => {
        digest();
        if (mock === 'ngMock') $httpBackend.flush();
        tick();
        return outcomeOf(result.$promise ?? result).value;
      };
      const pet = finish(Pet.get({ id: 1 }));
      pet.name = 'Rex';
      finish(pet.$save());
      expect(finish(Pet.save({ name: 'New' })).id).toBe(3);
      expect(finish(Pet.query()).map(({ name }) => name)).toEqual(['Rex', undefined, 'New']);
      finish(Pet.remove({ id: 2 }));
      finish(Pet.delete({ id: 3 }));
      expect(pets.all()).toEqual([{ id: 1, name: 'Rex' }]);
    });
  }

  it('says so when there is no mock backend', () => {
    expect(() => angular.injector(['ng', 'qUtils.mock'], true).get('$mockCrud')('/a')).toThrowError(
      /needs a mock \$httpBackend.*ngMockE2E/,
    );
  });

  it('refuses bad arguments', () => {
    const cycle = {};
    cycle.self = cycle;
    [undefined, '', '/a?b', '/a/:id'].forEach((url) =>
      expectBadArgument(() => $mockCrud(url), 'url must be'),
    );
    [
      [{}, 'data must be an array'],
      [[1], 'data[0] must be'],
      [[cycle], 'data must be JSON'],
      [[{ id: 1 }, { id: '1' }], 'id "1" twice'],
      [[{ id: {} }], 'id must be a string or a number'],
    ].forEach(([data, cause]) => expectBadArgument(() => $mockCrud('/a', { data }), cause));
  });
});
