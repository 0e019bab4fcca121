import { $emitter, $rootScope, boot, bootExactly, logged } from '../support/app';
import { CANCELED, expectBadArgument, observe, PENDING, throwing } from '../support/helpers';

describe('$emitter', () => {
  let emitter, log;
  beforeEach(() => {
    boot();
    emitter = $emitter();
    log = [];
  });
  const listener =
    (name) =>
    (...args) =>
      log.push([name, ...args].join(' '));
  const heard = (event = 'a') => (emitter.emit(event, 1), log.splice(0));

  it('calls listeners now, in the order they subscribed, and visits no scope', () => {
    ['$broadcast', '$emit', '$digest'].forEach((name) => spyOn($rootScope, name).and.callThrough());
    emitter.on('a', listener('first'));
    emitter.onAny(listener('any'));
    emitter.once('a', listener('once'));
    $emitter().on('a', fail);
    expect([heard(), heard(), heard('b')]).toEqual([
      ['first 1', 'any a 1', 'once 1'],
      ['first 1', 'any a 1'],
      ['any b 1'],
    ]);
    ['$broadcast', '$emit', '$digest'].forEach((name) =>
      expect($rootScope[name]).not.toHaveBeenCalled(),
    );
  });

  it('unsubscribes by the returned function, off and cancelOn', () => {
    const shared = listener('shared');
    const cancelOn = $rootScope.$new();
    const stop = emitter.on('a', shared);
    emitter.once('a', shared);
    emitter.on('b', shared);
    emitter.onAny(fail, { cancelOn });
    stop();
    stop();
    expect(emitter.listenerCount('a')).toBe(1);
    emitter.off('a', shared);
    cancelOn.$destroy();
    emitter.on('a', fail, { cancelOn });
    expect([heard(), heard('b'), emitter.listenerCount('a')]).toEqual([[], ['shared 1'], 0]);
  });

  it('clears one owner, of any value, or all', () => {
    const owners = ['a', 0, null, {}];
    owners.forEach((owner, index) => emitter.on('a', listener(index), { owner }));
    emitter.onAny(listener('any'));
    expect(owners.map((owner) => (emitter.clear(owner), heard().length))).toEqual([4, 3, 2, 1]);
    emitter.clear();
    expect(heard()).toEqual([]);
  });

  it('skips one removed during an emit, and makes one added wait', () => {
    emitter.once('a', () => {
      stop();
      emitter.on('a', listener('added'));
    });
    const stop = emitter.on('a', fail);
    emitter.on('a', listener('kept'));
    expect([heard(), heard()]).toEqual([['kept 1'], ['kept 1', 'added 1']]);
  });

  it('calls a once listener once, even if it emits', () => {
    emitter.once('a', () => log.push(...heard(), 'once'));
    expect(heard()).toEqual(['once']);
  });

  it('reports listeners that throw, and runs the rest', () => {
    [throwing('one'), throwing('two'), listener('rest')].forEach((each) => emitter.on('a', each));
    expect([heard(), logged.splice(0)]).toEqual([['rest 1'], ['one', 'two']]);
  });

  it('runs the rest even when $exceptionHandler rethrows', () => {
    bootExactly('ngMock', 'qUtils');
    emitter = $emitter();
    [throwing('bug'), listener('rest')].forEach((each) => emitter.on('a', each));
    expect(heard).toThrow('bug');
    expect(log).toEqual(['rest 1']);
    logged.length = 0;
  });

  it('next gives the next payload, and clear cancels it', () => {
    const [a, b] = ['a', 'b'].map((event) => observe(emitter.next(event)));
    emitter.emit('a', 1);
    emitter.emit('a', 2);
    expect([a(), b(), emitter.listenerCount('a')]).toEqual([{ value: 1 }, PENDING, 0]);
    emitter.clear();
    expect(b()).toEqual(CANCELED);
  });

  it('finds subscriptions without looking through the others', () => {
    const count = 200;
    const shared = listener('shared');
    for (let index = 0; index < count; index++) {
      emitter.on(`event ${index}`, shared);
      emitter.on('a', listener(index));
    }
    const { forEach } = Set.prototype;
    let visits = 0;
    spyOn(Set.prototype, 'forEach').and.callFake(function (visit) {
      visits += this.size;
      forEach.call(this, visit);
    });
    for (let index = 0; index < count; index++) {
      emitter.off(`event ${index}`, shared);
      emitter.off('a', shared);
      emitter.clear('a');
      emitter.listenerCount('a');
    }
    expect(visits).toBe(count);
    expect([heard('event 7'), emitter.listenerCount('a')]).toEqual([[], count]);
  });

  it('takes any name', () => {
    for (const event of ['__proto__', 'constructor', '', Symbol()]) {
      expect([heard(event), emitter.listenerCount(event)]).toEqual([[], 0]);
      emitter.on(event, listener('got'));
      expect(heard(event)).toEqual(['got 1']);
    }
  });

  it('refuses bad arguments', () => {
    expectBadArgument(() => emitter.on(1, fail), 'on: event must be a string or a symbol');
    expectBadArgument(() => emitter.emit(), 'emit: event must be');
    expectBadArgument(() => emitter.once('a'), 'once: listener must be');
    expectBadArgument(() => emitter.off('a'), 'off: listener must be');
    expectBadArgument(() => emitter.on('a', fail, $rootScope), 'on: options must be');
    expect(emitter.listenerCount('a')).toBe(0);
  });
});
