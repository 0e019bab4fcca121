import { checkTask, DURATION } from '../util/args';
import type { Runtime } from '../work/runtime';
import { waitFor } from '../work/tasks';
import { after } from '../work/timers';
import type { Resolved } from '../work/types';
import { type Handler, onEnd, type Work } from '../work/work';
import { CALL_KINDS, type CallOptions, type CallTask, manage, type Managed } from './managed';

/** Options of `latest` and `keepLatest`. */
export interface LatestOptions<Arg = unknown> extends CallOptions<Arg> {
  /** How long a call waits for a newer one before it starts, in ms. Default 0. */
  debounce?: number;
}

export const LATEST_KINDS = { debounce: DURATION, ...CALL_KINDS };

export function latest<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: LatestOptions<Arg>,
): Managed<Arg, Resolved<T>> {
  const where = 'latest';
  checkTask(where, task);
  const settings = runtime.readOptions(where, options, LATEST_KINDS);
  return manage(runtime, task, {
    where,
    settings,
    needsReturn: true,
    admit(call, previous, schedule): void {
      previous?.work.cancel();
      if (settings.debounce) after(call.work, settings.debounce, () => schedule(call));
      else schedule(call);
    },
  });
}

export function exclusive<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: CallOptions<Arg>,
): Managed<Arg, Resolved<T>> {
  const where = 'exclusive';
  checkTask(where, task);
  const settings = runtime.readOptions(where, options, CALL_KINDS);
  return manage(runtime, task, { where, settings, joins: true, needsReturn: true });
}

/** A handler that holds an outcome of `work` back until `previous` has ended. */
function inTurn(work: Work, previous: Work, settle: Handler): Handler {
  return (outcome) => {
    if (previous.ended) settle(outcome);
    // A tick after the call before it, or a long line of finished calls would overflow the stack.
    else onEnd(previous, () => waitFor(work, undefined, { onValue: () => settle(outcome) }));
  };
}

export function inOrder<Arg, T>(
  runtime: Runtime,
  task: CallTask<Arg, T>,
  options?: CallOptions<Arg>,
): Managed<Arg, Resolved<T>> {
  const where = 'inOrder';
  checkTask(where, task);
  return manage(runtime, task, {
    where,
    settings: runtime.readOptions(where, options, CALL_KINDS),
    admit(call, previous, schedule): void {
      const { work } = call;
      call.handlers = {
        onValue: previous ? inTurn(work, previous.work, work.resolve) : work.resolve,
        onError: previous ? inTurn(work, previous.work, work.reject) : work.reject,
      };
      schedule(call);
    },
  });
}
