import { $http, $httpOnce, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { answer, asked } from '../support/live';
import { mountOn, painted } from './panel';

/**
 * No three that follow each other are even, so requests with these between them are no poll. Each is
 * too long for a `ttl` of one second.
 */
const PAUSES = [1100, 1900, 1300, 2400, 1500];
const turns = new WeakMap();

export function pause() {
  turns.set($http, (turns.get($http) ?? -1) + 1);
  tick(PAUSES[turns.get($http) % PAUSES.length]);
}

/** The user clicks somewhere in the app. */
export const click = () => document.body.click();

export function start(url, config) {
  observe($http({ url, ...config }))();
}

/** A GET with its response. Returns whether it reached the backend. */
export function fetchNow(url, body = { name: 'Ada' }, status = 200) {
  start(url);
  const isSent = asked().includes(url);
  if (isSent) answer(url, body, status);
  return isSent;
}

/** The same, as a user would cause it: at some later time. */
export function visit(...args) {
  pause();
  return fetchNow(...args);
}

export function duplicate(url, bodies = [[1], [1]]) {
  const left = [...bodies];
  return together(
    bodies.map(() => url),
    () => left.shift(),
  );
}

export function repeat(url) {
  visit(url);
  visit(url);
}

export function race(path) {
  pause();
  ['a', 'ab'].forEach((text) => start(`${path}?q=${text}`));
  ['ab', 'a'].forEach((text) => answer(`${path}?q=${text}`, [text]));
}

export function poll(url, gaps = [2000, 2000, 2000]) {
  for (const gap of [0, ...gaps]) {
    tick(gap);
    fetchNow(url);
  }
}

/** Requests of one digest, with their responses. Returns the requests that were sent. */
export function together(requests, bodyOf = (url) => ({ id: url })) {
  pause();
  requests.forEach((each) => observe($http(angular.isString(each) ? { url: each } : each)));
  const sent = asked();
  sent.forEach((what) => answer(what, bodyOf(what)));
  return sent;
}

export function write(url = '/elsewhere') {
  start(url, { method: 'POST' });
  answer(`POST ${url}`, {});
}

/** What the suggested code passes to `share`. */
export function rulesIn(code = '') {
  let given = [];
  new Function('$httpOnceProvider', code)({ share: (rules) => (given = rules) });
  return given;
}

export function openFindings() {
  const panel = mountOn('Findings');
  const code = async () => (await painted(), panel.shown('pre')[0]?.textContent);
  const rowsOf = (kind) => panel.shown(`.findings li[data-kind="${kind}"]`);
  const controls = {
    ...panel,
    code,
    /** Each as `Repeat GET /a 1 time`. */
    async list() {
      await painted();
      return panel
        .shown('.findings li')
        .map((row) =>
          [...row.querySelectorAll('.kind, .url, .facts')]
            .map((part) => part.textContent)
            .join(' '),
        );
    },
    /** Clicks the checkbox of every finding of these kinds. */
    async flip(...kinds) {
      await painted();
      kinds.flatMap(rowsOf).forEach((row) => row.querySelector('.tick')?.click());
      return controls;
    },
    async clickSegment(text) {
      await painted();
      panel.click(text);
      await painted();
    },
    async typeListUrl(text) {
      await painted();
      panel.slide('Its URL for the ids 1 and 2', text);
    },
    rules: async () => rulesIn(await code()),
    async apply() {
      new Function('$httpOnceProvider', await code())($httpOnce);
    },
    flipSwitch() {
      panel.field('Try these rules until reload').click();
      digest();
    },
  };
  return controls;
}

export const found = () => openFindings().list();

/** The rules of the block, after a click on the findings of these kinds. */
export const suggested = async (...kinds) => (await openFindings().flip(...kinds)).rules();
