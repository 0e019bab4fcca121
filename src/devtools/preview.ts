import { type Dictionary, isArray, isFunction, isObject, isString, tagOf } from '../util/values';
import { shorten } from './format';
import { HIDDEN, hideCredentials } from './urls';

export interface Preview {
  text: string;
  isCut: boolean;
}

const INDENT = '  ';
const DEEPEST = 50;
const URL_START = /^(\/|[a-z][\w+.-]*:\/\/)/i;

/** AngularJS keeps these on data that it has shown or loaded. */
export const BOOKKEEPING = /^\$(\$|promise$|resolved$)/;

/** A `load` or a `put` may give a whole response or config as its data, and a server may echo one. */
function holdsHeaders(owner: Dictionary, name: string): boolean {
  if (name === 'config') return isFunction(owner.headers);
  return name === 'headers' && ['url', 'method', 'status'].some((field) => field in owner);
}

/** The text of what has no fields to show. */
function leafText(value: unknown, room: number): string | undefined {
  if (isString(value)) {
    const text = URL_START.test(value) ? hideCredentials(value) : value;
    return JSON.stringify(text.slice(0, room));
  }
  if (isFunction(value)) return '[Function]';
  if (!isObject(value)) return String(value);
  const tag = tagOf(value);
  if (tag === 'Object' || tag === 'Array') return undefined;
  if (tag === 'Date') return JSON.stringify(value);
  if (tag === 'RegExp') return String(value);
  const size = value.byteLength ?? value.size;
  return size === undefined ? `[${tag}]` : `[${tag} of size ${size}]`;
}

/** The start of any data, laid out like JSON. It reads no more of the data than it shows. */
export function previewOf(data: unknown, length: number): Preview {
  const ancestors: unknown[] = [];
  let text = '';

  function writeField(owner: Dictionary, name: string | number): void {
    if (isString(name)) text += `${leafText(name, length)}: `;
    try {
      if (isString(name) && holdsHeaders(owner, name)) text += HIDDEN;
      else write(owner[name]);
    } catch {
      text += '[Unreadable]';
    }
  }

  function writeFields(owner: Dictionary): void {
    const names = isArray(owner)
      ? undefined
      : Object.keys(owner).filter((name) => !BOOKKEEPING.test(name));
    const count = (names ?? owner).length as number;
    const newLine = `\n${INDENT.repeat(ancestors.length)}`;
    text += names ? '{' : '[';
    ancestors.push(owner);
    for (let index = 0; index < count && text.length <= length; index++) {
      text += (index > 0 ? ',' : '') + newLine + INDENT;
      writeField(owner, names ? names[index] : index);
    }
    ancestors.pop();
    text += (count > 0 ? newLine : '') + (names ? '}' : ']');
  }

  function write(value: unknown): void {
    const leaf = leafText(value, length);
    if (leaf !== undefined) text += leaf;
    else if (ancestors.includes(value)) text += '[Circular]';
    else if (ancestors.length >= DEEPEST) text += '[Too deep]';
    else writeFields(value as Dictionary);
  }

  // A text response, such as a template, reads better without quotes and escapes.
  if (isString(data) && data !== '' && !URL_START.test(data)) text = data;
  else write(data);
  return { text: shorten(text, length), isCut: text.length > length };
}

/** The same on one line. */
export function summaryOf(data: unknown, length: number): string {
  return previewOf(data, length).text.replace(/\n */g, ' ');
}
