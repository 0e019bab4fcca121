import { $http, $httpOnce, $mutation, $q, $qUtils, $query, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { intercepting } from '../support/modules';
import { bootSharing, respond, sent } from '../support/share';

const SHAPES = {
  '{status, data}': ({ status, data }) => ({ status, data }),
  text: () => 'Request failed',
  'an Error': () => new Error('Request failed'),
  'the same object with less in it': (failure) => (
    delete failure.headers,
    delete failure.status,
    failure
  ),
};
const get = () => $http.get('/a');
const CALLS = {
  $httpOnce: () => $httpOnce('/a', { retry: 1 }),
  'a load': () => $query('/a', { retry: 1, load: get, refreshOnFocus: false }).promise,
  '$qUtils.retry': () => $qUtils.retry(get, { retries: 1 }),
  $mutation: () => $mutation(() => $http.put('/a'), { retry: 1 })(),
};

function expectWaitOf(ms) {
  const before = sent().length;
  tick(ms - 1);
  expect(sent().length).toBe(before);
  tick(1);
  expect(sent().length).toBe(before + 1);
  respond('A');
}

const reshaping = (reshape) =>
  intercepting({ responseError: (failure) => $q.reject(reshape(failure)) });
const slowDown = () => respond('', { status: 429, headers: 'Retry-After: 20' });

describe('a retry reads what the server sent', () => {
  afterEach(() => $httpOnce.clear());

  for (const [through, call] of Object.entries(CALLS)) {
    for (const [shape, reshape] of Object.entries(SHAPES)) {
      describe(`in ${through}, when an interceptor leaves ${shape}:`, () => {
        let outcome;
        beforeEach(() => {
          bootSharing(false, 'qUtils.query', reshaping(reshape));
          outcome = observe(call());
        });

        it('it waits for Retry-After', () => {
          slowDown();
          expectWaitOf(20000);
        });

        it('it gives up on a 404', () => {
          respond('', { status: 404 });
          expect(outcome()).toEqual({ reason: jasmine.anything() });
        });
      });
    }
  }

  it('and does not take a later failure with the same text for it', () => {
    bootSharing(false, reshaping(SHAPES.text));
    observe(CALLS['$qUtils.retry']());
    respond('', { status: 404 });
    const task = jasmine.createSpy().and.returnValues($q.reject(SHAPES.text()), 'done');
    const outcome = observe($qUtils.retry(task));
    digest();
    tick(1000);
    expect(outcome()).toEqual({ value: 'done' });
  });

  it("for an interceptor's repeat, and not for the request that it repeated", () => {
    const responseError = (failure) =>
      failure.status === 401 ? $http(failure.config) : $q.reject(new Error('Request failed'));
    bootSharing(false, intercepting({ responseError }));
    CALLS['$qUtils.retry']();
    respond('', { status: 401 });
    slowDown();
    digest();
    expectWaitOf(20000);
  });
});
