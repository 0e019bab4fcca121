import { $http, $httpBackend, $httpDelay, $httpOnce, $mockCrud, boot, tick } from '../support/app';
import { request } from '../support/crud';
import { observe } from '../support/helpers';

const { origin, host } = location;

const SAME = [
  ['/api/boats', 'api/boats'],
  ['/api/boats', './x/../api/boats'],
  ['/api/boats', `${origin}/api/boats`],
  ['api/boats', `//${host}/api/boats`],
  ['/caf%C3%A9s', '/cafés'],
  ['/caf%c3%a9s', 'caf%C3%A9s'],
  ['/a%20b/%40me%2B', '/a b/@me+'],
  ['/a%2fb', '/a%2Fb'],
  ['/50%25', '/50%'],
  ['https://Other.example/a', 'https://other.example:443/%61'],
];
const SAME_QUERY = [
  ['/a?q=x+y', '/a?q=x%20y'],
  ['/a?q%5B%5D=%3A', 'a?q[]=:'],
];
const DIFFERENT = [
  ['/api/boats', 'https://other.example/api/boats'],
  ['/a/b', '/a%2Fb'],
  ['/a%2Fb', '/a%252Fb'],
  ['/a+b', '/a%20b'],
  ['/a%FF', '/a%FE'],
];
const DIFFERENT_QUERY = [
  ['/a?b', '/a%3Fb'],
  ['/a#b', '/a%23b'],
  ['/a?q=1&r', '/a?q=1%26r'],
  ['/a?q=1', '/a?q%3D1'],
  ['/a?q=+', '/a?q=%2B'],
];

/** The pairs for which `matches` is true, either way round. */
const matching = (pairs, matches) =>
  pairs.filter(([one, other]) => {
    const [forth, back] = [matches(one, other), matches(other, one)];
    expect(back).withContext(other).toBe(forth);
    return forth;
  });

describe('one URL in any spelling', () => {
  const all = [...SAME, ...SAME_QUERY, ...DIFFERENT, ...DIFFERENT_QUERY];

  it('is invalidated', () => {
    boot();
    const drops = (match, url) => {
      $httpOnce.put(url, 1);
      $httpOnce.invalidate(match);
      return !$httpOnce.peek(url);
    };
    expect(matching(all, drops)).toEqual([...SAME, ...SAME_QUERY]);
  });

  it('meets a delay rule', () => {
    boot();
    $httpBackend.whenGET(/./).respond('');
    const meets = (match, url) => {
      $httpDelay.set({ url: match, failRate: 1 });
      const result = observe($http.get(url));
      result();
      tick();
      if (result().reason) return true;
      $httpBackend.flush();
      return false;
    };
    expect(matching(all, meets)).toEqual([...SAME, ...SAME_QUERY]);
  });

  it('reaches a mock route', () => {
    const serves = (route, url) => {
      boot();
      $mockCrud(route, { data: [{ id: 1 }] });
      $httpBackend.whenGET(/./).respond(418, '');
      return [url, `${url}/1`].every((each) => request('GET', each).status === 200);
    };
    expect(matching([...SAME, ...DIFFERENT], serves)).toEqual(SAME);
  });

  it('is given to a pattern or a predicate as it was written', () => {
    boot();
    const predicate = jasmine.createSpy();
    $httpOnce.put('api/caf%C3%A9', 1);
    $httpOnce.invalidate(predicate);
    expect(predicate.calls.allArgs()).toEqual([['api/caf%C3%A9']]);
  });
});
