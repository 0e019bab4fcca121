import share from '../../docs/share.md?examples';
import { $emitter, $http, $httpOnce, tick } from '../support/app';
import { describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, asked, bootLive, open } from '../support/live';
import { sharing } from '../support/share';

const configure = (run) => bootLive(run({ app: angular.module('configured', []) }).name);

/** Makes GETs in one digest, responds to them, and returns the URLs that were sent. */
function load(...urls) {
  urls.forEach((url) => $http.get(url));
  const sent = asked();
  open().forEach((request) => request.answer(''));
  return sent;
}

function post(url) {
  $http.post(url, {});
  answer(`POST ${url}`, '');
}

describeExamples('share.md', share, {
  'share: fewer requests, with no call changed'(run) {
    configure(run);
    const urls = ['/api/jobs', '/api/currencies', '/api/orders'];
    load(...urls);
    expect(load(...urls)).toEqual(['/api/jobs']);
    post('/api/orders');
    expect(load(...urls)).toEqual(['/api/jobs', '/api/orders']);
  },
  'Start small': [
    (run) => {
      configure(run);
      expect(load('/a', '/a', '/a')).toEqual(['/a']);
      expect(load('/a')).toEqual(['/a']);
    },
    (run) => {
      run();
      load('/api/a');
      expect(load('/api/a')).toEqual([]);
    },
  ],
  'The same request'(run) {
    run();
    load('/api/a?_=1');
    $http.get('/api/a?_=2', { headers: { 'X-Request-Id': '7' } });
    expect(asked()).toEqual([]);
  },
  Writes: [
    (run) => {
      run();
      load('/api/a');
      ['/api/reports/search', '/analytics', '/analytics'].forEach(post);
      expect(load('/api/a')).toEqual([]);
      load('/api/logout');
      expect(load('/api/a')).toEqual(['/api/a']);
    },
    (run) => {
      const socket = $emitter();
      $httpOnce.share({ ttl: 1000 });
      run({ socket });
      load('/api/orders');
      socket.emit('orderChanged');
      expect(load('/api/orders')).toEqual(['/api/orders']);
    },
  ],
  'Responses in order'(run) {
    let shown;
    run();
    ['l', 'li'].forEach((q) => $http.get(`/api/search?q=${q}`).then(() => (shown = q)));
    ['li', 'l'].forEach((q) => answer(`/api/search?q=${q}`, []));
    expect(shown).toBe('li');
  },
  Retries(run) {
    run();
    const outcome = observe($http.get('/api/a'));
    answer('/api/a', '', 503);
    tick(500);
    answer('/api/a', 'A');
    expect(outcome().value.data).toBe('A');
  },
  'In specs'(run) {
    const app = angular.module('sharing', ['qUtils']).config(sharing(true));
    const module = (_name, configure) => bootLive(app.name, ['$httpOnceProvider', configure]);
    run({ angular: { mock: { module } } });
    expect(load('/a', '/a')).toEqual(['/a', '/a']);
  },
});
