import share from '../../docs/share.md?examples';
import { $emitter, $http, $httpOnce, tick } from '../support/app';
import { bootWith, describeExamples } from '../support/examples';
import { observe } from '../support/helpers';
import { answer, asked, bootLive, load } from '../support/live';
import { sharing } from '../support/share';

function post(url) {
  $http.post(url, {});
  answer(`POST ${url}`, '');
}

describeExamples('share.md', share, {
  'share: fewer requests, with no call changed'(run) {
    bootWith(run);
    const urls = ['/api/jobs', '/api/currencies', '/api/orders'];
    load(...urls);
    expect(load(...urls)).toEqual(['/api/jobs']);
    post('/api/orders');
    expect(load(...urls)).toEqual(['/api/jobs', '/api/orders']);
  },
  'Setting the rules'(run) {
    run();
    load('/api/a');
    expect(load('/api/a')).toEqual([]);
  },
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
  'What is left alone'(run) {
    $httpOnce.share({ ttl: 1000 });
    load('/api/token');
    run();
    expect(load()).toEqual(['/api/token']);
  },
  'In specs'(run) {
    const app = angular.module('sharing', ['qUtils']).config(sharing(true));
    const module = (_name, configure) => bootLive(app.name, ['$httpOnceProvider', configure]);
    run({ angular: { mock: { module } } });
    expect(load('/a', '/a')).toEqual(['/a', '/a']);
  },
});
