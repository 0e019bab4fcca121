import { intercepting } from '../support/modules';
import { webStorage } from '../support/storages';
import { openTab, useBrowser } from '../support/tabs';

describe('a persisted response', () => {
  useBrowser();

  function refetch(tab, body, type) {
    tab.$httpOnce('/boats', { force: true });
    tab.digest();
    tab.requests[0].finish(200, body, `Content-Type: ${type}`, 'OK');
  }

  const PAGES = {
    'a login page': ['<!doctype html><form>', 'text/html; charset=utf-8'],
    'a page that starts with text': ['Please <a>log in</a>', 'text/html'],
    'a page of another type': ['\n<html>', 'text/plain'],
  };
  for (const [page, response] of Object.entries(PAGES)) {
    it(`of JSON is not replaced by ${page}`, () => {
      const tab = openTab({ storage: webStorage() });
      tab.fetch('/boats', ['Gull']);
      refetch(tab, ...response);
      expect(tab.reload().peek('/boats')).toEqual(['Gull']);
    });
  }

  it('of JSON is not removed when an interceptor finds nothing in that page', () => {
    const modules = [
      intercepting({ response: (given) => ({ ...given, data: given.data.results }) }),
    ];
    const tab = openTab({ storage: webStorage() }, { modules });
    tab.fetch('/boats', { results: ['Gull'] });
    refetch(tab, ...PAGES['a login page']);
    expect(tab.reload().peek('/boats')).toEqual(['Gull']);
  });

  it('is replaced by JSON that its server calls HTML', () => {
    const tab = openTab({ storage: webStorage() });
    tab.fetch('/boats', ['Gull']);
    refetch(tab, '["Tern"]', 'text/html');
    expect(tab.reload().peek('/boats')).toEqual(['Tern']);
  });

  it('of HTML is replaced by newer HTML', () => {
    const tab = openTab({ storage: webStorage() });
    ['<p>old', '<p>new'].forEach((body) => refetch(tab, body, 'text/html'));
    expect(tab.reload().peek('/boats')).toBe('<p>new');
  });

  it('is there though it had Cache-Control: no-store', () => {
    const tab = openTab({ storage: webStorage() });
    tab.$httpOnce('/boats');
    tab.answer('/boats', ['Gull'], 200, 'Cache-Control: no-store');
    expect(tab.reload().peek('/boats')).toEqual(['Gull']);
  });
});

describe('a second call of $httpPersist with another version', () => {
  useBrowser();
  let storage, tab;
  beforeEach(() => {
    storage = webStorage();
    tab = openTab({ storage, version: 1 });
  });
  const warningsOf = (options) => (
    tab.$httpPersist({ storage, match: '/b', version: 2, ...options }),
    tab.warnings()
  );

  it('is told to take a name of its own', () => {
    expect(warningsOf()).toEqual([
      jasmine.stringMatching(/the name "qUtils".*Give each its own name/),
    ]);
  });

  it('is not, if it has one', () => expect(warningsOf({ name: 'other' })).toEqual([]));
  it('is not, in another storage', () => expect(warningsOf({ storage: webStorage() })).toEqual([]));
  it('is not, if the version is the same as text', () =>
    expect(warningsOf({ version: '1' })).toEqual([]));

  it('is not, once the first has been stopped', () => {
    tab.persistence.stop();
    expect(warningsOf()).toEqual([]);
  });
});
