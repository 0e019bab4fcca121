import { $http, $httpBackend, $httpDelay, $query, digest, tick } from '../support/app';
import { observe, PENDING } from '../support/helpers';
import { bootOnNgMock, mountOn, painted, useDevtools } from './panel';

describe('the devtools’ network conditions', () => {
  useDevtools();
  beforeEach(bootOnNgMock);

  const OWN = [{ url: /^\/slow/, delay: () => 900 }, { delay: [1, 2] }];

  it('delay every request', async () => {
    const panel = mountOn('Network');
    panel.slide('Delay', 400);
    $httpBackend.expectGET('/a').respond({});
    const outcome = observe($http.get('/a'));
    $httpBackend.flush();
    tick(399);
    expect(outcome()).toBe(PENDING);
    tick(1);
    expect(outcome().value.status).toBe(200);
    expect(await panel.texts('.reading')).toEqual(['400 ms', '0 ms', '0%']);
    panel.click('Requests');
    expect(await panel.texts('.duration')).toEqual(['400 ms']);
  });

  it('fail every request while offline, and live queries ask again after it', () => {
    const panel = mountOn('Network');
    panel.field('Offline').click();
    const query = $query('/a');
    digest();
    tick();
    expect(query.error.status).toBe(-1);
    $httpBackend.expectGET('/a').respond([1]);
    panel.field('Offline').click();
    $httpBackend.flush();
    expect(query.value).toEqual([1]);
    query.stop();
  });

  for (const [how, turnOff] of Object.entries({
    'by the button': (panel) => panel.click('Turn off'),
    'one by one': (panel) => ['Delay', 'Failure rate'].forEach((label) => panel.slide(label, 0)),
    'by removing the element': ({ host }) => angular.element(host).remove(),
  })) {
    for (const own of [undefined, OWN]) {
      it(`restore ${own ? 'the app’s rules' : 'no setting'} when turned off ${how}`, () => {
        const panel = mountOn('Network');
        $httpDelay.set(own);
        panel.slide('Delay', 400);
        panel.slide('Failure rate', 50);
        expect($httpDelay.get()).toEqual({ delay: 400, failRate: 0.5 });
        turnOff(panel);
        expect($httpDelay.get()).toEqual(own);
      });
    }
  }

  it('show the app’s own setting, on or off', async () => {
    $httpDelay.set(OWN);
    const panel = mountOn('Network');
    const own = '[ { "url": /^\\/slow/, "delay": [Function] }, { "delay": [ 1, 2 ] } ]';
    expect(await panel.texts('.counts, code')).toEqual(['Off', own]);
    panel.slide('Jitter', 100);
    expect(await panel.texts('.counts, code')).toEqual(['On, in place of the app’s setting', own]);
  });

  it('give way to a setting that the app makes meanwhile', async () => {
    const panel = mountOn('Network');
    panel.slide('Delay', 400);
    await painted();
    $httpDelay.set(70);
    expect(await panel.texts('.counts, .badge')).toEqual(['Off']);
    expect(panel.field('Delay').value).toBe('0');
    panel.click('Turn off');
    expect($httpDelay.get()).toBe(70);
  });

  for (const [how, end] of Object.entries({
    set: () => $httpDelay.set(undefined),
    reset: () => $httpDelay.reset(),
  })) {
    for (const isOpen of [true, false]) {
      it(`stop saying offline after the app’s ${how}, with no digest, ${isOpen ? 'open' : 'closed'}`, async () => {
        const panel = mountOn('Network');
        panel.field('Offline').click();
        if (!isOpen) panel.click('Close');
        expect(await panel.texts('.badge')).toEqual(['offline']);
        end();
        await null;
        expect(panel.shown('.badge, :checked')).toEqual([]);
      });
    }
  }

  it('let live queries ask again when the app ends offline', () => {
    mountOn('Network').field('Offline').click();
    const query = $query('/a');
    digest();
    tick();
    $httpBackend.expectGET('/a').respond([1]);
    $httpDelay.reset();
    $httpBackend.flush();
    expect(query.value).toEqual([1]);
    query.stop();
  });

  it('are named on the closed button', async () => {
    const [panel, other] = [mountOn('Network'), mountOn('Network')];
    other.click('Close');
    const labels = [];
    for (const change of [
      () => panel.slide('Delay', 50),
      () => panel.slide('Failure rate', 5),
      () => panel.field('Offline').click(),
      () => panel.click('Turn off'),
    ]) {
      change();
      labels.push(...(await other.texts('.badge')));
    }
    expect(labels).toEqual(['slowed', 'faulty', 'offline']);
  });

  it('are shared by two elements, and outlast one of them', async () => {
    const [one, other] = [mountOn('Network'), mountOn('Network')];
    one.slide('Delay', 400);
    angular.element(one.host).remove();
    expect(await other.texts('.reading')).toContain('400 ms');
    expect($httpDelay.get().delay).toBe(400);
  });

  it('say why when $httpDelay refuses', async () => {
    spyOn($httpDelay, 'set').and.throwError('Too late');
    const panel = mountOn('Network');
    panel.slide('Delay', 400);
    expect(await panel.texts('.counts, [role=alert]')).toEqual(['Off', 'Too late']);
    expect(panel.field('Delay').value).toBe('0');
  });
});
