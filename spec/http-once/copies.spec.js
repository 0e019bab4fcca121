import { $http, $httpBackend, $httpOnce, $qUtils, $resource, boot } from '../support/app';
import { bootWithManualBackend } from '../support/backend';
import { expectBadArgument, itSince, observe } from '../support/helpers';

const secrets = new WeakMap();
const keep = (owner, secret) => secrets.set(owner, secret);
const SYMBOL = Symbol();

/** Each makes a value whose JSON shows `n`, which it holds where a plain copy would lose it. */
const HIDING = {
  'a field that is not enumerable': (n) =>
    Object.defineProperty(
      {
        toJSON() {
          return { n: this.n };
        },
      },
      'n',
      { value: n },
    ),
  'a toJSON that is not enumerable': (n) =>
    Object.defineProperty({}, 'toJSON', { value: () => ({ n }) }),
  'a symbol': (n) => ({
    [SYMBOL]: n,
    toJSON() {
      return { n: this[SYMBOL] };
    },
  }),
  'a private field': (n) =>
    new (class {
      #n = n;
      toJSON() {
        return { n: this.#n };
      }
    })(),
  'a WeakMap': (n) =>
    new (class {
      constructor() {
        keep(this, { n });
      }
      toJSON() {
        return { n: secrets.get(this).n };
      }
    })(),
  'a subclass of Array': (n) =>
    class extends Array {
      toJSON() {
        return { n: this[0] };
      }
    }.of(n),
  'a subclass of Date': (n) =>
    new (class extends Date {
      toJSON() {
        return { n: +this };
      }
    })(n),
};

describe('the copies that $httpOnce makes', () => {
  let sent;
  beforeEach(() => (sent = bootWithManualBackend()));
  const copyOf = (data) => ($httpOnce.put('/a', data), $httpOnce.peek('/a', { copy: true }));

  for (const [name, make] of Object.entries(HIDING)) {
    it(`send and give what is held in ${name}`, () => {
      [1, 2, 1].forEach((n) =>
        $httpOnce('/a', { method: 'POST', data: make(n), params: { p: { q: make(n) } } }),
      );
      expect(sent().map(({ url, data }) => [decodeURIComponent(url), data])).toEqual(
        [1, 2].map((n) => [`/a?p={"q":{"n":${n}}}`, `{"n":${n}}`]),
      );
      sent().forEach((request) => request.answer(''));
      expect(JSON.stringify(copyOf([make(3)]))).toBe('[{"n":3}]');
    });
  }

  itSince(
    4,
    'keep apart bodies and params that only a transform or a serializer can tell apart',
    () => {
      class Secret {
        #n;
        constructor(n) {
          this.#n = n;
        }
        text() {
          return `n=${this.#n}`;
        }
      }
      const read = (value) => value.text();
      [1, 2, 1].forEach((n) => {
        $httpOnce('/a', { method: 'POST', data: new Secret(n), transformRequest: read });
        $httpOnce('/b', { params: new Secret(n), paramSerializer: read });
      });
      expect(sent().map(({ url, data }) => data ?? url)).toEqual([
        'n=1',
        '/b?n=1',
        'n=2',
        '/b?n=2',
      ]);
      sent().forEach((request) => request.answer(''));
    },
  );

  it('keep a transform that edits the body away from the caller and from what is sent', () => {
    const data = { tags: ['a', 'b'] };
    $httpOnce('/a', {
      method: 'POST',
      data,
      transformRequest: (body) => (body.tags = body.tags.join()),
    });
    sent()[0].answer('A');
    expect([sent()[0].data, data, $httpOnce.stats().size]).toEqual([
      'a,b',
      { tags: ['a', 'b'] },
      1,
    ]);
  });

  it('do not store an answer whose shared body changed before it was sent', () => {
    class Counter {
      #n = 1;
      bump() {
        this.#n++;
      }
      toJSON() {
        return this.#n;
      }
    }
    const data = new Counter();
    $httpOnce('/a', { method: 'POST', data });
    data.bump();
    sent()[0].answer('of 2');
    expect($httpOnce.stats().size).toBe(0);
  });

  it('copy an ordinary instance, a date and binary data, without the key of ng-repeat', () => {
    class Boat {
      crew = [{ $$hashKey: 'object:1' }];
    }
    const data = [
      new Boat(),
      new Date(5),
      new Uint8Array([1]),
      new ArrayBuffer(2),
      Object.create(null),
    ];
    const copy = copyOf(data);
    expect(copy.filter((item, index) => item === data[index])).toEqual([]);
    expect(copy.map(Object.getPrototypeOf)).toEqual(data.map(Object.getPrototypeOf));
    expect([copy[0].crew, copy.slice(1)]).toEqual([[{}], data.slice(1)]);
  });

  it('copy a model whose constructor makes its methods, unless they hold on to the original', () => {
    function Free() {
      this.rename = function (name) {
        this.name = name;
      };
    }
    function Tied() {
      const self = this;
      this.rename = function (name) {
        self.name = name;
      };
    }
    const data = [new Free(), new Tied()];
    const copy = copyOf(data);
    copy.forEach((model) => model.rename('new'));
    expect([...copy, data[0]].map(({ name }) => name)).toEqual(['new', 'new', undefined]);
  });

  it('share what a copy would break', () => {
    const data = [
      new (class {
        #n = 1;
        get n() {
          return this.#n;
        }
      })(),
      new (class {
        constructor() {
          secrets.set(this, 1);
        }
      })(),
      new (class {
        rename = (name) => (this.name = name);
      })(),
      new Blob(),
      new Map(),
      $qUtils.from(1),
    ];
    expect(copyOf(data).map((item) => data.indexOf(item))).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('reach any depth', () => {
    let data = 'leaf';
    for (let depth = 0; depth < 50000; depth++) data = [data];
    let depth = 0;
    for (let copy = copyOf(data); copy !== data; [copy, data] = [copy[0], data[0]]) depth++;
    expect(depth).toBe(50000);
  });
});

describe('comparing by content', () => {
  it('refuses a $resource result until it has loaded', () => {
    boot();
    $httpBackend.whenGET(/users$/).respond([]);
    $httpBackend.whenGET(/\d/).respond((_, url) => [200, { url }]);
    const User = $resource('/users/:id');
    const urlOf = $qUtils.once((user) => user.url);
    const users = [1, 2].map((id) => User.get({ id }));
    const uses = [
      urlOf,
      (user) => urlOf({ user }),
      (params) => $httpOnce('/a', { params }),
      (data) => $httpOnce('/a', { data }),
    ];
    for (const loading of [users[0], User.query()]) {
      uses.forEach((use) =>
        expectBadArgument(
          () => use(loading),
          'a $resource result that is still loading; wait for its $promise',
        ),
      );
    }
    $httpBackend.flush();
    expect(users.map((user) => observe(urlOf(user))().value)).toEqual(['/users/1', '/users/2']);
    expect($http.pendingRequests).toEqual([]);
  });

  it('sorts many names as it does few, and keeps texts from running together', () => {
    boot();
    const load = $qUtils.once(angular.noop);
    const fields = [...'abcdefghijklmnop'].map((name) => [name, name]);
    expect(load(Object.fromEntries(fields))).toBe(load(Object.fromEntries(fields.toReversed())));
    const lookalikes = [
      ['a"1:b'],
      ['a', 'b'],
      [{ a: 'b1:c"1:d' }],
      [{ a: 'b', c: 'd' }],
      [1, 2],
      [12],
      [[1], 2],
      [[1, 2]],
    ];
    expect(new Set(lookalikes.map((args) => load(...args))).size).toBe(lookalikes.length);
  });
});
