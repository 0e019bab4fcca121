import { config, invalidatingOnWrite, unmarked, withValue } from './modules';

// Several apps at once, as the tabs of one browser, on one mock clock.
export const browser = {};

class FakeChannel {
  inbox = [];

  constructor(name) {
    this.name = name;
    browser.channels.push(this);
  }

  postMessage(message) {
    browser.posted.push(message);
    browser.channels
      .filter((other) => other !== this && other.name === this.name)
      .forEach((other) => other.inbox.push(structuredClone(message)));
  }

  receiveOne() {
    this.onmessage?.({ data: this.inbox.shift() });
  }

  close() {
    browser.channels = browser.channels.filter((other) => other !== this);
  }
}

export function resetBrowser() {
  Object.assign(browser, { now: Date.UTC(2030, 0, 1), tabs: [], channels: [], posted: [] });
}

export function useBrowser() {
  const real = { now: Date.now, BroadcastChannel: window.BroadcastChannel };
  beforeEach(() => {
    resetBrowser();
    Date.now = () => browser.now;
    window.BroadcastChannel = FakeChannel;
  });
  afterEach(() => {
    Date.now = real.now;
    window.BroadcastChannel = real.BroadcastChannel;
    expect(closeAll()).toEqual([]);
  });
}

/** Gives what the tabs have left in their logs. */
export function closeAll() {
  return browser.tabs.slice().flatMap((tab) => {
    tab.close();
    return [...tab.logged, ...tab.warnings()];
  });
}

/** Hands over every message, and lets each tab run the digest that it has asked for. */
export function deliver() {
  for (let left = 100, channel; (channel = browser.channels.find(({ inbox }) => inbox.length));) {
    if (left-- === 0) throw new Error('The tabs echo');
    channel.receiveOne();
  }
  browser.tabs.forEach((tab) => tab.get('$browser').defer.flush(0));
}

function manualBackend(requests) {
  return (method, url, data, callback, headers, timeout) => {
    const finish = (...answer) => {
      if (!requests.includes(request)) return;
      requests.splice(requests.indexOf(request), 1);
      callback(...answer);
    };
    const request = { method, url, finish };
    timeout?.then?.(() => finish(-1, null, null, '', 'abort'));
    requests.push(request);
  };
}

/** Starts an app. With `options`, it calls `$httpPersist`, for all URLs unless they say otherwise. */
export function openTab(options, { user = 'ann', modules = [] } = {}) {
  const requests = [];
  const { get } = angular.injector(
    [
      'ng',
      'ngMock',
      'qUtils.persist',
      'qUtils.query',
      config('$exceptionHandlerProvider', (provider) => provider.mode('log')),
      withValue('$httpBackend', manualBackend(requests)),
      ...unmarked([invalidatingOnWrite, ...modules]),
    ],
    true,
  );
  const [$rootScope, $http, $httpOnce, $httpPersist, $query, $mutation] =
    '$rootScope $http $httpOnce $httpPersist $query $mutation'.split(' ').map((name) => get(name));

  const tab = {
    ...{ get, user, requests, $http, $httpOnce, $httpPersist, $query, $mutation },
    logged: get('$exceptionHandler').errors,
    warnings: () => get('$log').warn.logs.splice(0).flat(),
    digest: () => $rootScope.$digest(),
    asked: () => (tab.digest(), requests.map(({ url }) => url)),

    answer(url, body, status = 200, headers = '') {
      const request = requests[tab.asked().indexOf(url)];
      if (!request) throw new Error(`${url} is not among the open requests: ${tab.asked()}`);
      request.finish(
        status,
        JSON.stringify(body),
        `Content-Type: application/json\n${headers}`,
        'OK',
      );
    },

    /** Asks anew, and answers. */
    fetch(url, body = url, config = {}) {
      $httpOnce(url, { force: true, ...config });
      tab.answer(tab.asked().at(-1), body);
    },

    /** What a caller with a generous `ttl` gets without a request. */
    peek: (url, config) => $httpOnce.peek(url, { ttl: 2e9, ...config }),

    outcomeOf(promise) {
      const outcome = {};
      promise.then(
        (value) => (outcome.value = value),
        (reason) => (outcome.reason = reason),
      );
      tab.digest();
      return outcome;
    },

    close() {
      browser.tabs = browser.tabs.filter((other) => other !== tab);
      $rootScope.$destroy();
    },

    reload: (changes) => (
      tab.close(),
      openTab({ ...options, ...changes }, { user: tab.user, modules })
    ),
  };
  browser.tabs.push(tab);
  if (user !== false) $httpOnce.varyBy(() => tab.user);
  if (options) tab.persistence = $httpPersist({ match: '/', ...options });
  return tab;
}
