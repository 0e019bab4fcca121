export type { MapOptions, Progress } from './batch';
export type { LatestOptions } from './call-policies';
export type {
  Collection,
  CollectionSource,
  Contents,
  Filled,
  ItemOf,
  KeyOf,
  Listed,
  OtherList,
} from './collections';
export type { AllOutcomes, AllValues, Settled } from './combine';
export type { FailureMatch } from './failures';
export type { KeepLatest } from './keep-latest';
export type { DependentSource, Load, Loader, Source, SourceValues } from './loader';
export type { CallOptions, CallTask, Managed } from './managed';
export type { Once, OnceOptions, Shared } from './once';
export type { Poll, PollOptions } from './poll';
export type { Queue, QueueOptions } from './queue';
export type { LastResult, ResultOf, ResultsOf, SequenceOptions, Skipped, Step } from './steps';
export type { DelayOptions, RetryOptions } from './time';
export type { Tracked, Tracker, TrackerOptions } from './track';
export type { QUtils } from './types';
