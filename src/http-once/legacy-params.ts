// AngularJS 1.3 has no `paramSerializer`. This repeats what its `$http` does in a private function.
import { angular } from '../util/angular';
import { type Dictionary, isObject, listOf } from '../util/values';

/** `$http` leaves `@:$,;` as they are, and writes a space as a plus. */
function encode(value: unknown): string {
  return encodeURIComponent(value as string)
    .replace(/%(40|3A|24|2C|3B)/g, decodeURIComponent)
    .replace(/%20/g, '+');
}

function textOfParam(value: unknown): unknown {
  if (angular.isDate(value)) return value.toISOString();
  return isObject(value) ? angular.toJson(value) : value;
}

/** The query that AngularJS 1.3 sends for these `params`. */
export function serializeLegacyParams(params: unknown): string {
  const pairs: string[] = [];
  for (const name of Object.keys(params || {}).sort()) {
    const values = (params as Dictionary)[name];
    if (values === undefined || values === null) continue;
    listOf(values).forEach((value) => pairs.push(`${encode(name)}=${encode(textOfParam(value))}`));
  }
  return pairs.join('&');
}
