import type { auto } from 'angular';
import { CANCELABLE, readOptions } from '../util/options';

export interface OptionReader {
  /**
   * As the plain `readOptions`, and warns of each name that is not in `kinds`. That holds for
   * `cancelOn` too, which is the one known name when no `kinds` are given.
   */
  readOptions: typeof readOptions;
  /** Warns of an option that `where` does not know, the first time only. */
  warnUnknown(where: string, name: string, known: string[]): void;
  /** Warns, unless it has in the same words before. */
  warnOnce(message: string): void;
}

export function createOptionReader($injector: auto.IInjectorService): OptionReader {
  // Whole messages, because two functions may share a name: an emitter has a `once` too.
  const warned = new Set<string>();

  function warnOnce(message: string): void {
    if (warned.has(message)) return;
    warned.add(message);
    $injector.get('$log').warn(message);
  }

  function warnUnknown(where: string, name: string, known: string[]): void {
    warnOnce(`[$qUtils:unknown] ${where}: unknown option "${name}"; it knows ${known.join(', ')}`);
  }

  return {
    warnUnknown,
    warnOnce,
    readOptions(where, options, kinds = CANCELABLE, defaults) {
      const settings = readOptions(where, options, kinds, defaults);
      if (options) {
        const known = Object.keys(kinds);
        Object.keys(options).forEach((name) => {
          if (known.indexOf(name) < 0) warnUnknown(where, name, known);
        });
      }
      return settings;
    },
  };
}
