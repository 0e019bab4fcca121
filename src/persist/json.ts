import { REPEAT_KEY } from '../util/angular-private';
import { type Dictionary, isArray, isPlainObject, isString, tagOf } from '../util/values';

/** The names that lead from the data to a value in it. */
export type Path = string[];

/** Data as JSON, and where it had dates, which many apps' interceptors put there. */
export interface Json {
  text: string;
  dates: Path[];
}

function isJsonLeaf(value: unknown): boolean {
  if (typeof value === 'number') return isFinite(value);
  return isString(value) || typeof value === 'boolean' || value === null;
}

/** Throws for data that would come back as something else. */
export function toJson(data: unknown): Json {
  const dates: Path[] = [];
  const path: Path = [];
  let hasRepeatKeys = false;

  function inspect(value: unknown): void {
    if (isJsonLeaf(value)) return;
    if (!isArray(value) && !isPlainObject(value)) {
      if (tagOf(value) !== 'Date' || isNaN(Number(value))) refuse();
      dates.push(path.slice());
      return;
    }
    const names = Object.keys(value);
    if (isArray(value) && names.length !== value.length)
      refuse(names.slice(value.length, value.length + 1));
    for (const name of names) {
      const field = (value as Dictionary)[name];
      if (name === REPEAT_KEY) hasRepeatKeys = true;
      if (isJsonLeaf(field) || (field === undefined && !isArray(value))) continue;
      path.push(name);
      inspect(field);
      path.pop();
    }
  }

  function refuse(field: Path = []): never {
    throw new TypeError(`JSON cannot hold ${['data'].concat(path, field).join('.')}`);
  }

  // This comes first, as it has the better words for a cycle.
  const text = JSON.stringify(data);
  inspect(data);
  return { text: hasRepeatKeys ? JSON.stringify(data, withoutRepeatKey) : text, dates };
}

/** Those of `ng-repeat` start anew in each page, and would clash with the next page's. */
function withoutRepeatKey(name: string, value: unknown): unknown {
  return name === REPEAT_KEY ? undefined : value;
}

/** Throws if the text and the paths do not fit together. */
export function fromJson({ text, dates }: Json): unknown {
  const root: Dictionary = { data: JSON.parse(text) };
  for (const path of dates) {
    let holder = root;
    let name = 'data';
    for (const next of path) {
      holder = holder[name] as Dictionary;
      name = next;
      if (!{}.hasOwnProperty.call(holder, name)) throw new TypeError(`No field ${name}`);
    }
    holder[name] = new Date(holder[name] as string);
  }
  return root.data;
}
