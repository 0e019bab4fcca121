import type { Callback } from '../util/values';

/** Calls `listener` after each call of a method that has no event of its own, unless that call throws. */
export function afterEachCall<Name extends string>(
  owner: Record<Name, (...args: never[]) => void>,
  name: Name,
  listener: () => void,
): void {
  const method = owner[name] as Callback;
  owner[name] = (...args): void => {
    method.apply(owner, args);
    listener();
  };
}
