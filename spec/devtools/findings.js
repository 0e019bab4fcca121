import { $http, $httpOnce, digest, tick } from '../support/app';
import { observe } from '../support/helpers';
import { answer, asked } from '../support/live';
import { mountOn, painted } from './panel';

/** No three that follow each other are even, so requests with these between them are no poll. */
const PAUSES = [700, 1900, 300, 3100, 1200];
let turn = 0;

export const pause = () => tick(PAUSES[turn++ % PAUSES.length]);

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
  pause();
  bodies.forEach(() => start(url));
  bodies.forEach((body) => answer(url, body));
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
  return {
    ...panel,
    code,
    /** Each as `Repeat GET /a 1 time`. */
    async list() {
      const parts = await panel.texts('.findings :is(.kind, .url, .facts)');
      return panel
        .shown('.findings li')
        .map((_, row) => parts.slice(3 * row, 3 * row + 3).join(' '));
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
}

export const found = () => openFindings().list();
export const suggested = () => openFindings().rules();
