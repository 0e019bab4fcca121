import { $interval, $qUtils, boot } from '../support/app';
import { expectBadArgument, manualTask, observe, throwing } from '../support/helpers';

describe('poll', () => {
  let task;
  let poll;
  let result;
  beforeEach(() => {
    boot();
    task = manualTask();
  });
  afterEach(() => {
    poll?.stop();
    delete document.hidden;
  });

  function start(options) {
    poll = $qUtils.poll(task, { interval: 100, ...options });
    result = observe(poll.promise);
  }
  const state = () => [poll.pending, poll.value, poll.error];
  const runsAfter = (ms) => ($interval.flush(ms), task.runs.length);
  function setHidden(value) {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }

  it('keeps its state live, and counts the wait from the end of a run', () => {
    start();
    expect([state(), runsAfter(500)]).toEqual([[true, undefined, undefined], 1]);
    task.runs[0].resolve('a');
    expect([state(), runsAfter(99), runsAfter(1)]).toEqual([[false, 'a', undefined], 1, 2]);
    task.runs[1].reject('no');
    expect([state(), runsAfter(100)]).toEqual([[false, 'a', 'no'], 3]);
    task.runs[2].resolve('b');
    expect([state(), result.progress]).toEqual([
      [false, 'b', undefined],
      ['a', 'b'],
    ]);
  });

  it('waits first without immediate', () => {
    start({ immediate: false });
    expect([runsAfter(99), runsAfter(1)]).toEqual([0, 1]);
  });

  it('ends on until', () => {
    start({ until: (value) => value === 'done' });
    task.runs[0].resolve('busy');
    runsAfter(100);
    task.runs[1].resolve('done');
    expect([result(), result.progress, runsAfter(500)]).toEqual([
      { value: 'done' },
      ['busy', 'done'],
      2,
    ]);
  });

  it('stop fulfils with the last value and tells a running task', () => {
    start();
    task.runs[0].resolve('a');
    runsAfter(100);
    poll.stop();
    task.runs[1].resolve('late');
    poll.refresh();
    expect([result(), state(), task.runs[1].told, runsAfter(500)]).toEqual([
      { value: 'a' },
      [false, 'a', undefined],
      true,
      2,
    ]);
  });

  it('refresh runs now unless a run is under way, and restarts the wait', () => {
    start();
    poll.refresh();
    task.runs[0].resolve();
    expect(runsAfter(60)).toBe(1);
    poll.refresh();
    task.runs[1].resolve();
    expect([runsAfter(99), runsAfter(1)]).toEqual([2, 3]);
  });

  it('reports failures, and ends on the first with stopOnError', () => {
    const onError = jasmine.createSpy();
    start({ onError, stopOnError: true });
    task.runs[0].reject('no');
    expect([result(), poll.error, onError.calls.allArgs(), runsAfter(500)]).toEqual([
      { reason: 'no' },
      'no',
      [['no']],
      1,
    ]);
  });

  it('rejects with what until throws', () => {
    start({ until: throwing('bug') });
    task.runs[0].resolve();
    expect(result()).toEqual({ reason: 'bug' });
  });

  it('holds back a due run while the page is hidden', () => {
    start();
    task.runs[0].resolve();
    [true, false, true].forEach(setHidden);
    expect(runsAfter(500)).toBe(1);
    setHidden(false);
    expect(task.runs.length).toBe(2);
  });

  it('runs on while hidden without pauseWhenHidden', () => {
    setHidden(true);
    start({ pauseWhenHidden: false, immediate: false });
    expect(runsAfter(100)).toBe(1);
  });

  it('takes an interval of 0', () => {
    const count = jasmine.createSpy();
    poll = $qUtils.poll(count, { interval: 0, immediate: false });
    $interval.flush(1);
    expect(count).toHaveBeenCalledTimes(1);
  });

  it('needs an interval', () => {
    expectBadArgument(() => $qUtils.poll(fail), 'poll: interval must be');
    expectBadArgument(() => $qUtils.poll(fail, { interval: 1, until: 1 }), 'poll: until must be');
  });
});
