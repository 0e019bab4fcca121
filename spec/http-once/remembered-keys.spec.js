import { $http, $httpOnce, boot } from '../support/app';

describe('a call that was seen before', () => {
  beforeEach(() => boot());
  const post = (data, options) => ({ method: 'POST', data, ...options });

  it('is told from one whose nested data only looks the same', () => {
    const values = [
      [],
      [[]],
      [[], []],
      {},
      [{}],
      { a: {} },
      { a: [] },
      { a: { b: 1 } },
      { a: {}, b: 1 },
      [['a'], 'b'],
      [['a', 'b']],
      { a: 'b' },
      ['a', 'b'],
      { a: 1 },
      { a: '1' },
      { a: null },
      { a: new Date(1) },
      [1],
    ];
    values.forEach((value, index) => $httpOnce.put('/a', index, post({ value })));
    expect(values.map((value) => $httpOnce.peek('/a', post({ value })))).toEqual([
      ...values.keys(),
    ]);
  });

  it('tells params from a body', () => {
    $httpOnce.put('/a', 'by params', post(undefined, { params: { q: 1 } }));
    expect($httpOnce.peek('/a', post({ q: 1 }))).toBeUndefined();
  });

  it('sees an edit deep in its params', () => {
    const params = { filter: { tags: ['a'] } };
    $httpOnce.put('/a', 1, { params });
    params.filter.tags.push('b');
    expect($httpOnce.peek('/a', { params })).toBeUndefined();
  });

  it("runs the app's own request transform again, which may read other state", () => {
    let token = 'ann';
    $http.defaults.transformRequest.push((body) => body + token);
    $httpOnce.put('/a', 1, post({}));
    token = 'bob';
    expect($httpOnce.peek('/a', post({}))).toBeUndefined();
  });

  it('calls a hidden toJSON again', () => {
    let state = 1;
    const data = Object.defineProperty({}, 'toJSON', { value: () => state });
    $httpOnce.put('/a', 1, post(data));
    state++;
    expect($httpOnce.peek('/a', post(data))).toBeUndefined();
  });

  it('is found though its data is too large or deep to remember', () => {
    for (const data of [Array(500).fill(1), [[[[[[[[[1]]]]]]]]]]) {
      $httpOnce.put('/a', 1, post(data));
      expect($httpOnce.peek('/a', post(structuredClone(data)))).toBe(1);
    }
  });
});
