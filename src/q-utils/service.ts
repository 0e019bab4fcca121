import { CanceledError, isCanceled, TimeoutError } from '../core/errors';
import type { Runtime } from '../core/runtime';
import { type Dictionary, fill } from '../core/values';
import { async } from './async';
import { exclusive, inOrder, latest, queue } from './call-policies';
import { all, allSettled, first } from './combine';
import { catchIf, rejectIf } from './failures';
import { loader } from './loader';
import { create, promisify, tryTask } from './make';
import { inSequence, map, parallel } from './map';
import { once } from './once';
import { poll } from './poll';
import { delay, retry, timeout } from './time';
import { track, tracker } from './track';
import type { QUtils } from './types';

/** Each member is given the injector's runtime, and its own name for its error messages. */
type Member = (runtime: Runtime, where: string, ...args: never[]) => unknown;

const members: Dictionary<Member> = {
  try: tryTask,
  create,
  promisify,
  async,
  all,
  any: first,
  race: first,
  allSettled,
  map,
  parallel,
  sequence: inSequence,
  waterfall: inSequence,
  delay,
  timeout,
  retry,
  poll,
  latest,
  exclusive,
  queue,
  inOrder,
  once,
  loader,
  track,
  tracker,
  rejectIf,
  catchIf,
} satisfies Record<Exclude<keyof QUtils, 'from' | 'isCanceled' | `${string}Error`>, Member>;

/** The functions pass values through unread, so only `QUtils` has to work out their types. */
export function createQUtils(runtime: Runtime): QUtils {
  return fill<unknown>(
    { from: runtime.from, isCanceled, CanceledError, TimeoutError },
    Object.keys(members),
    (name) => members[name].bind(undefined, runtime, name),
  ) as unknown as QUtils;
}
