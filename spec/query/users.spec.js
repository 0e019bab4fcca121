import { $http, $httpOnce, $mutation, digest, tick } from '../support/app';
import { CANCELED, observe } from '../support/helpers';
import {
  answer,
  answered,
  asked,
  fire,
  live,
  names,
  person,
  renaming,
  sent,
  useLiveApp,
} from '../support/live';

describe('when the user changes', () => {
  useLiveApp();
  let user;
  beforeEach(() => {
    user = { id: 1 };
    $httpOnce.varyBy(() => user.id);
  });
  const changes = {
    'clear()': () => $httpOnce.clear(),
    'a varyBy value': () => (user = { id: 2 }),
  };

  it('clear() empties every live query at once, hides answers in flight, and sends nothing', () => {
    const [shown, failed, waiting] = [
      answered('/a', 'A', { keepPrevious: true }),
      live('/b'),
      live('/c'),
    ];
    answer('/b', '', 500);
    $httpOnce('/c');
    $httpOnce.invalidate('/a');
    const result = observe(waiting.promise);
    $httpOnce.clear();
    expect([shown.value, shown.updatedAt, failed.error, waiting.pending]).toEqual([
      undefined,
      undefined,
      undefined,
      false,
    ]);
    answer('/c', 'of the old user');
    expect([waiting.value, result(), asked()]).toEqual([undefined, CANCELED, []]);
    fire('focus');
    expect(asked()).toEqual(['/a', '/b', '/c']);
  });

  it('a varyBy value empties them despite keepPrevious, and then asks', () => {
    let url = '/a';
    const query = live(() => url, { keepPrevious: true, debounce: 50 });
    answer('/a', 'of 1');
    url = '/b';
    digest();
    user = { id: 2 };
    digest();
    expect([query.value, query.previous, asked()]).toEqual([undefined, false, ['/b']]);
  });

  it('an answer that arrives before any digest has seen the change is not shown', () => {
    const query = live('/a');
    const [request] = sent();
    user = { id: 2 };
    request.answer('of 1');
    expect([query.value, asked()]).toEqual([undefined, ['/a']]);
  });

  it('a request that has become falsy with it is not sent', () => {
    live(() => user.id === 1 && '/a');
    answer('/a', 'A');
    user = { id: 2 };
    expect(sent().length).toBe(1);
  });

  it('a varyBy function that throws empties them too', () => {
    const query = answered('/a', 'A');
    user = null;
    digest();
    $httpOnce.invalidate('/a');
    expect([asked(), query.value, query.error]).toEqual([[], undefined, jasmine.any(TypeError)]);
    user = { id: 2 };
    expect([asked(), query.error]).toEqual([['/a'], undefined]);
  });

  it('a changed default header empties nothing, and the query follows answers under the new one', () => {
    const query = answered('/a', 'A');
    $http.defaults.headers.common.Authorization = 'renewed';
    expect([asked(), query.value]).toEqual([[], 'A']);
    $httpOnce.put('/a', 'other', { headers: { 'X-Other': 1 } });
    expect(query.value).toBe('A');
    $httpOnce.put('/a', 'B');
    query.refresh();
    expect([query.value, sent()[1].headers.Authorization]).toEqual(['B', 'renewed']);
  });

  for (const [name, change] of Object.entries(changes)) {
    it(`${name} drops all changes, and cancels the writes that wait`, () => {
      const query = answered('/persons', [person(1), person(2)]);
      const rename = renaming();
      const [running, waiting] = [1, 2].map((id) => observe(rename(person(id, 'New'))));
      change();
      digest();
      expect([waiting(), rename.error.name, rename.pending]).toEqual([
        CANCELED,
        'CanceledError',
        1,
      ]);
      $httpOnce.put('/persons', [person(1), person(2)]);
      expect(names(query)).toBe('P1 P2');
      answer('PATCH /persons/1', 'saved');
      expect([running().value.data, asked()]).toEqual(['saved', ['/persons']]);
    });

    it(`${name} ends a write that waits to be retried, or fails later`, () => {
      const save = $mutation((id) => $http.put(`/${id}`), {
        retry: 3,
        concurrency: 2,
        invalidates: '/a',
      });
      const results = [1, 2].map((id) => observe(save(id)));
      answer('PUT /1', '', 503);
      change();
      answer('PUT /2', '', 503);
      tick(5000);
      expect([results[0](), results[1]().reason.status, sent().length]).toEqual([CANCELED, 503, 2]);
    });
  }

  it('a write whose turn comes before any digest has seen the change is not sent', () => {
    const save = $mutation((id) => $http.put(`/${id}`));
    const results = [1, 2].map((id) => observe(save(id)));
    const [request] = sent();
    user = { id: 2 };
    request.answer('');
    expect([results[1](), sent().length]).toEqual([CANCELED, 1]);
  });

  it("a write that never ends does not hold up the next user's", () => {
    const save = $mutation((id) => $http.put(`/${id}`));
    save(1);
    user = { id: 2 };
    save(2);
    ['PUT /2', 'PUT /1'].forEach((request) => answer(request, ''));
    expect(save.pending).toBe(0);
  });
});
