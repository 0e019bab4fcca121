import {
  $http,
  $httpOnce,
  $injector,
  $rootScope,
  digest,
  digests,
  pendingTimers,
} from '../support/app';
import { answer, asked, scope } from '../support/live';
import { config } from '../support/modules';
import { bootDevtools, mount, mountOn, painted, useDevtools } from './panel';

describe('<q-utils-devtools>', () => {
  useDevtools();

  const CLOSED = '<q-utils-devtools></q-utils-devtools>';
  const watchers = () => $rootScope.$$watchers?.length ?? 0;

  it('is a button until it is opened, and hands the focus to and fro', async () => {
    const panel = mount(CLOSED);
    expect(await panel.texts('button')).toEqual(['qUtils devtools']);
    panel.click('qUtils devtools');
    expect(panel.focused()).toBe('Requests');
    panel.press('Escape');
    expect([panel.focused(), panel.shown('.sheet')]).toEqual(['qUtils devtools', []]);
  });

  it('does not take the focus when it starts open', async () => {
    const { root } = mount();
    await painted();
    expect(root.activeElement).toBeNull();
  });

  it('moves between views by the arrow keys, Home and End', async () => {
    const panel = mountOn('Requests');
    const visited = [];
    for (const key of ['ArrowLeft', 'ArrowRight', 'ArrowRight', 'End', 'Home', 'x']) {
      panel.press(key);
      visited.push(...(await panel.texts('[aria-selected=true]')));
    }
    expect(visited).toEqual(['Network', 'Requests', 'Cache', 'Network', 'Requests', 'Requests']);
    panel.press('ArrowLeft', { altKey: true });
    expect(panel.focused()).toBe('Requests');
  });

  it('keeps its focus from a modal that would take it back, until it is removed', () => {
    const takeBack = jasmine.createSpy('takeBack');
    const panel = mount(CLOSED, scope);
    const focus = () => panel.host.dispatchEvent(new FocusEvent('focus'));
    document.addEventListener('focus', takeBack, true);
    focus();
    expect(takeBack).not.toHaveBeenCalled();
    scope.$destroy();
    focus();
    document.removeEventListener('focus', takeBack, true);
    expect(takeBack).toHaveBeenCalledTimes(1);
  });

  it('lets the app see a modifier key come up', () => {
    const { host, root } = mount();
    const keys = [];
    host.addEventListener('keyup', ({ key }) => keys.push(key));
    for (const key of ['a', 'Shift'])
      root
        .querySelector('button')
        .dispatchEvent(new KeyboardEvent('keyup', { key, bubbles: true, composed: true }));
    expect(keys).toEqual(['Shift']);
  });

  it('moves to the other corner with left', async () => {
    const { root } = mount('<q-utils-devtools left></q-utils-devtools>');
    await painted();
    expect(root.querySelector('.dock').getBoundingClientRect().left).toBeLessThan(20);
  });

  it('does not make $http before a run block of the app has added its interceptor', () => {
    let interceptors;
    const app = angular
      .module('late interceptor', [])
      .config(config('$httpProvider', (provider) => ({ interceptors } = provider)))
      .run(() => interceptors.push(() => ({ request: (given) => ({ ...given, url: '/seen' }) })));
    bootDevtools(app.name);
    $http.get('/unseen');
    expect(asked()).toEqual(['/seen']);
    answer('/seen', '');
  });

  it('keeps its keys and clicks from the app', () => {
    const panel = mount();
    const hear = jasmine.createSpy('hear');
    angular.element(panel.host).on('click keydown input', hear);
    panel.click('Cache');
    panel.filter('a');
    panel.press('a');
    expect(hear).not.toHaveBeenCalled();
  });

  it('starts no digest and no task of AngularJS, whatever it shows', async () => {
    $httpOnce.put('/a', 1);
    $http.get('/waiting');
    const panel = mount();
    await painted();
    expect(pendingTimers()).toBe(0);
    const before = digests;
    for (const view of ['Cache', 'Network', 'Requests']) {
      panel.click(view);
      jasmine.clock().tick(60000);
      $injector.get('$interval').flush(60000);
      expect($injector.get('$browser').deferredFns).toEqual([]);
    }
    expect(digests).toBe(before);
    answer('/waiting', {});
  });

  it('has one watcher while it is open, whatever its rows, and none while closed', async () => {
    const before = watchers();
    const panel = mountOn('Cache');
    for (let id = 0; id < 20; id++) $httpOnce.put(`/${id}`, id);
    expect((await panel.texts('li')).length).toBe(20);
    expect(watchers()).toBe(before + 1);
    panel.click('Close');
    expect(watchers()).toBe(before);
  });

  it('makes no digest go round again', () => {
    mount();
    const watched = jasmine.createSpy('watched');
    scope.$watch(watched);
    $httpOnce.put('/a', 1);
    $httpOnce('/a');
    digest();
    watched.calls.reset();
    $httpOnce.put('/b', 1);
    digest();
    expect(watched).toHaveBeenCalledTimes(1);
  });

  describe('under heavy traffic', () => {
    let now, panel;
    const sentText = async () => (await panel.texts('.counts'))[0].split(' · ')[0];

    async function send(count, gap) {
      for (let id = 0; id < count; id++) {
        now += gap;
        $http.get(`/${id}`);
        answer(`/${id}`, '');
        await painted();
      }
    }

    beforeEach(async () => {
      now = 0;
      spyOn(performance, 'now').and.callFake(() => now);
      panel = mount();
      await painted();
    });

    it('paints the later changes together', async () => {
      await send(40, 1);
      expect(await sentText()).toBe('15 sent');
      jasmine.clock().tick(300);
      expect(await sentText()).toBe('40 sent');
    });

    it('paints at once again after a pause', async () => {
      await send(40, 1);
      jasmine.clock().tick(300);
      await send(1, 200);
      expect(await sentText()).toBe('41 sent');
    });

    it('puts off nothing on a clock that stands still', async () => {
      await send(40, 0);
      expect(await sentText()).toBe('40 sent');
    });
  });

  describe('runs no timer', () => {
    /** Gives the number of timers that are started in the next minute. */
    async function timersAfter(act) {
      $httpOnce.put('/a', 1);
      const owner = scope.$new();
      const panel = mount(undefined, owner);
      panel.click('Cache');
      await painted();
      act(panel, owner);
      await painted();
      const { setTimeout } = window;
      let count = 0;
      window.setTimeout = (...args) => (count++, setTimeout(...args));
      jasmine.clock().tick(60000);
      window.setTimeout = setTimeout;
      return count;
    }

    it('but one for the ages', async () => expect(await timersAfter(() => {})).toBe(60));

    Object.entries({
      'while closed': (panel) => panel.click('Close'),
      'with nothing that ages': (panel) => panel.click('Requests'),
      'once it is removed': ({ host }) => angular.element(host).remove(),
      'once it is removed without AngularJS': ({ host }) => host.remove(),
      'once its scope is destroyed': (panel, owner) => owner.$destroy(),
    }).forEach(([when, act]) => it(when, async () => expect(await timersAfter(act)).toBe(0)));
  });

  it('leaves nothing when it is removed, and the history is there for the next', async () => {
    const leftovers = () => [watchers(), $rootScope.$$listenerCount.$destroy];
    ['$query', '$compile', '$animate'].forEach((name) => $injector.get(name));
    const before = leftovers();
    const { host, root } = mount();
    $http.get('/a');
    digest();
    angular.element(host).remove();
    answer('/a', {});
    await painted();
    expect([leftovers(), root.childElementCount]).toEqual([before, 0]);
    expect(await mount().texts('.status')).toEqual(['200']);
  });

  it('can be compiled again', () => {
    const { host, root } = mount(undefined, scope);
    scope.$destroy();
    $injector.get('$compile')(host)($rootScope);
    expect(root.querySelectorAll('.sheet').length).toBe(1);
  });

  it('is hidden by ng-show', async () => {
    const { root } = mount('<q-utils-devtools ng-show="isShown"></q-utils-devtools>', scope);
    const width = () => root.querySelector('.launcher').offsetWidth;
    await painted();
    expect(width()).toBe(0);
    scope.isShown = true;
    await painted();
    expect(width()).toBeGreaterThan(0);
  });

  it('comes and goes with ng-if', async () => {
    scope.isShown = true;
    const { root } = mount('<q-utils-devtools ng-if="isShown"></q-utils-devtools>', scope);
    await painted();
    expect(root.querySelector('.launcher').offsetWidth).toBeGreaterThan(0);
    scope.isShown = false;
    await painted();
    expect(root.childElementCount).toBe(0);
  });

  it('has its styles where sheets cannot be constructed', () => {
    spyOnProperty(ShadowRoot.prototype, 'adoptedStyleSheets').and.returnValue(undefined);
    expect(getComputedStyle(mount().shown('.sheet')[0]).display).toBe('flex');
  });
});
