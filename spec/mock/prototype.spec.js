import { $http, $mockCrud, boot, digest, logged, tick } from '../support/app';
import { observe, throwing } from '../support/helpers';

describe('$mockCrud in a page', () => {
  it('answers 500 to a throw in validate or envelope, reports it, and stores nothing', () => {
    boot('ngMockE2E');
    const bug = new Error('bug');
    const notes = $mockCrud('/notes', { validate: throwing(bug), envelope: throwing(bug) });
    const results = [$http.post('/notes', {}), $http.get('/notes')].map(observe);
    digest();
    tick();
    expect(results.map((read) => [read().reason.status, read().reason.data])).toEqual(
      Array(2).fill([500, { error: 'Error: bug' }]),
    );
    expect([logged.splice(0), notes.all()]).toEqual([[bug, bug], []]);
  });
});
