// How the options of a query shape its fetch, and what it makes of a failure.
import type { Outcome } from '../../cache/flight';
import type { Call } from '../../http-once/call';
import type { Clock } from '../../util/clock';
import type { FetchCause } from './fetch';
import { type Action, failureOf, type QueryState } from './state';

/** The causes of the refetches that the user has not asked for. */
const BACKGROUND_CAUSES: FetchCause[] = ['focus', 'reconnect', 'interval', 'invalidation'];

/** The query's call, as a fetch with this cause makes it. */
export function callFor(
  call: Call,
  cause: FetchCause,
  hasValue: boolean,
  backgroundConfig: object | undefined,
): Call {
  const isBackground = hasValue && BACKGROUND_CAUSES.indexOf(cause) >= 0;
  return {
    ...call,
    // Any response that was requested after an invalidation is new enough, whatever its age.
    ttl: cause === 'invalidation' ? Infinity : call.ttl,
    extraConfig: isBackground ? backgroundConfig : undefined,
  };
}

/** A failure becomes the `error`, unless an interceptor has recovered it or `staleIfError` covers it. */
export function actionForFailure(
  fetchFailure: Outcome,
  state: QueryState,
  { staleIfError }: Call,
  hasValue: boolean,
  clock: Clock,
): Action {
  const { entry: recovered, isOutage } = fetchFailure;
  const { responses } = state;
  // What an interceptor made of the failure is shown only where there is nothing better.
  if (recovered && !hasValue)
    return { type: 'fail', lastOutcome: 'hidden failure', responses: [recovered] };
  const isCovered =
    isOutage &&
    staleIfError > 0 &&
    responses.length > 0 &&
    responses.every(({ arrivedAt }) => clock.ageOf(arrivedAt) <= staleIfError);
  const lastOutcome =
    recovered || isCovered ? (failureOf(state) ?? 'hidden failure') : fetchFailure;
  return { type: 'fail', lastOutcome, responses };
}
