import { afterDigest, afterQueuedTicks } from '../util/angular-private';
import { check, describe, DURATION, FLAG, LIMIT, OBJECT } from '../util/args';
import { createRecordCopier, deepCopy } from '../util/deep-copy';
import { holds, someObject } from '../util/find-objects';
import { headersGetter } from '../util/headers';
import { isSafe, isSuccess } from '../util/http';
import { createOptionsCheck } from '../util/open-options';
import {
  addressOf,
  isBelow,
  isUrlsOrPatterns,
  pathOf,
  URL_MATCH,
  urlMatcher,
  withoutSuffix,
} from '../util/url';
import type { FullRetryPolicy, RetryPolicy } from '../work/retry';
import type { Runtime } from '../work/runtime';
import { createWork } from '../work/work';
import { type Call, OPTION_KINDS, retryPolicyOf, snapshotOf } from './call';
import { everyTick } from './fetch-with-load';
import { describeMatch } from '../cache/invalidation-match';
import { holdingRecord } from '../cache/record-index';
import { localResponse, onCallerTimeout } from './response';

const KINDS = { DURATION, FLAG, LIMIT, OBJECT, URL_MATCH };

/** What the other entries borrow from this one, so that they need not bundle it again. */
export interface Utils {
  addressOf: typeof addressOf;
  afterDigest(fn: () => void): void;
  afterQueuedTicks(fn: () => void): void;
  check: typeof check;
  createOptionsCheck: typeof createOptionsCheck;
  deepCopy: typeof deepCopy;
  describe: typeof describe;
  describeMatch: typeof describeMatch;
  everyTick(fn: () => void): void;
  holds: typeof holds;
  holdingRecord: typeof holdingRecord;
  someObject: typeof someObject;
  headersGetter: typeof headersGetter;
  isBelow: typeof isBelow;
  isSafe: typeof isSafe;
  isSuccess: typeof isSuccess;
  isUrlsOrPatterns: typeof isUrlsOrPatterns;
  kinds: typeof KINDS;
  localResponse: typeof localResponse;
  optionKinds: typeof OPTION_KINDS;
  pathOf: typeof pathOf;
  copyRecord: ReturnType<typeof createRecordCopier>;
  snapshotOf: typeof snapshotOf;
  urlMatcher: typeof urlMatcher;
  withoutSuffix: typeof withoutSuffix;
  readRetry(where: string, retry: number | RetryPolicy | undefined): FullRetryPolicy;
  /** Starts a call's own `timeout`. Returns a function that stops it. */
  startTimeout(call: Call, fail: (failure: unknown, timedOut: boolean) => void): () => void;
}

export function createUtils(runtime: Runtime): Utils {
  return {
    addressOf,
    afterDigest: (fn) => afterDigest(runtime.get('$rootScope'), fn),
    afterQueuedTicks: (fn) => afterQueuedTicks(runtime.get('$rootScope'), fn),
    check,
    createOptionsCheck,
    deepCopy,
    describe,
    describeMatch,
    everyTick: (fn) => everyTick(runtime, fn),
    holds,
    holdingRecord,
    someObject,
    headersGetter,
    isBelow,
    isSafe,
    isSuccess,
    isUrlsOrPatterns,
    kinds: KINDS,
    localResponse,
    optionKinds: OPTION_KINDS,
    pathOf,
    copyRecord: createRecordCopier(),
    snapshotOf,
    urlMatcher,
    withoutSuffix,
    readRetry: (where, retry) => retryPolicyOf(runtime, retry, where),
    startTimeout(call, fail): () => void {
      const waiting = createWork(runtime);
      onCallerTimeout(waiting, call, fail);
      return waiting.resolve;
    },
  };
}
