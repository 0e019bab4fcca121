import { DURATION, FLAG, LIMIT } from '../util/args';
import { DEFAULT_CAPACITY } from '../util/store';
import type { Runtime } from '../work/runtime';
import { RETRY, retryPolicyOf, WHERE } from './call';
import type { HttpOnceDefaults } from './types';

export const DEFAULTS = {
  ttl: Infinity,
  staleIfError: 0,
  retry: 0,
  copy: false,
  abort: true,
  capacity: DEFAULT_CAPACITY,
  maxSize: 20000000,
};

const KINDS = {
  ttl: DURATION,
  staleIfError: DURATION,
  retry: RETRY,
  copy: FLAG,
  abort: FLAG,
  capacity: LIMIT,
  maxSize: LIMIT,
};

export function readDefaults(runtime: Runtime, given: HttpOnceDefaults): HttpOnceDefaults {
  const defaults = runtime.readOptions(WHERE, given, KINDS, DEFAULTS);
  retryPolicyOf(runtime, defaults.retry);
  return defaults;
}
