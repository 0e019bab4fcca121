import type { IServiceProvider, auto } from 'angular';
import type { Internals } from '../../internals';
import { check, isBetween, kind } from '../../util/args';
import type { Clock } from '../../util/clock';
import { decorateLast } from '../../util/decorate';
import { hasMethod } from '../../util/values';
import type { MockClock } from '../types';
import { Intervals } from './intervals';
import { LoopGuard } from './loop-guard';
import type { FlushableBackend } from './requests';
import { Timeline } from './timeline';
import { type MockBrowser, Timeouts } from './timeouts';

const TIME_SPAN = kind('a finite number, 0 or more', (value) =>
  isBetween(value, 0, Number.MAX_VALUE),
);

function throwNoMock(remedy: string): never {
  throw new Error(`[$qUtils:nomock] $mockClock needs ngMock: ${remedy}`);
}

/**
 * Keeps the time that a spec takes to run out of every age. Otherwise a `ttl` of 1000 would now and
 * then be over after `advance(999)`. A `Date` that the spec has faked still counts.
 */
function ignoreRealTime(clock: Clock): void {
  const stoppedAt = Date.now();
  const isDateReal = (): boolean => String(Date.now).indexOf('[native code]') >= 0;
  clock.now = () => (isDateReal() ? stoppedAt : Date.now()) + clock.offset;
}

function createMockClock({ runtime, tap }: Internals, intervals: Intervals): MockClock {
  const $browser = runtime.get<MockBrowser>('$browser');
  if (!hasMethod($browser.defer, 'flush')) {
    return { advance: () => throwNoMock('load angular-mocks, and call it in a spec') };
  }
  ignoreRealTime(runtime.clock);
  const timeline = new Timeline(
    runtime.get('$rootScope'),
    runtime.get<unknown>('$httpBackend') as FlushableBackend,
    new Timeouts($browser),
    intervals,
    runtime.clock,
  );

  return {
    advance(ms = 0): void {
      check('$mockClock.advance', 'ms', ms, TIME_SPAN);
      // Making the service runs its decorator.
      if (hasMethod(runtime.get('$interval'), 'flush') && !intervals.isDecorated) {
        throwNoMock("before AngularJS 1.5, list 'ngMock' ahead of 'qUtils.mock'");
      }
      const guard = new LoopGuard();
      const stopListening = tap.listen((request) => void guard.noteRequest(request));
      try {
        timeline.advance(ms, guard);
      } finally {
        stopListening();
      }
    },
  };
}

/** A provider, because intervals must be noted from the start, before a spec asks for the clock. */
export function createMockClockProvider(
  providers: auto.IInjectorService,
  getInternals: ($injector: auto.IInjectorService) => Internals,
): IServiceProvider {
  const intervals = new Intervals();
  decorateLast(providers, '$interval', ($interval) => intervals.decorate($interval));
  return {
    $get: [
      '$injector',
      ($injector: auto.IInjectorService) => createMockClock(getInternals($injector), intervals),
    ],
  };
}
