import { badArgument, check, type Kind, LIFETIME, OBJECT } from './args';
import { type Dictionary, propertyOf } from './values';

/** Options in which those that have a default are always present. */
export type WithDefaults<Options, Defaults> = Options &
  Required<Pick<Options, keyof Defaults & keyof Options>>;

/** The kinds of a function that uses `cancelOn`. Others spread it into their own. */
export const CANCELABLE: Dictionary<Kind> = { cancelOn: LIFETIME };

/**
 * Checks `cancelOn` and each option named in `kinds`, and returns a copy of the options in which
 * `defaults` stand in for those that are `undefined`.
 */
export function readOptions<Options extends object, Defaults extends Partial<Options> | object>(
  where: string,
  options: Options | undefined,
  kinds: Dictionary<Kind> = {},
  defaults?: Defaults,
): WithDefaults<Options, Defaults> {
  if (options !== undefined) check(where, 'options', options, OBJECT);
  const read: Dictionary = { ...options };
  const allKinds: Dictionary<Kind> = { ...CANCELABLE, ...kinds };
  for (const name in allKinds) {
    if (read[name] === undefined) read[name] = propertyOf(defaults, name);
    else check(where, name, read[name], allKinds[name]);
  }
  return read as WithDefaults<Options, Defaults>;
}

/** The same for a rule. Every field is optional, so a misspelt one would quietly make another rule. */
export const readStrictOptions: typeof readOptions = (where, options, kinds = {}, defaults) => {
  const known = Object.keys(kinds);
  for (const field in options) {
    if (known.indexOf(field) < 0)
      badArgument(where, `unknown field ${field}; it knows ${known.join(', ')}`);
  }
  return readOptions(where, options, kinds, defaults);
};
