import { badArgument, check, describe, kind } from '../util/args';
import { type Dictionary, isString } from '../util/values';
import { type Query, withoutBrackets } from './query-string';

export const NAME = kind('a name', (value) => isString(value) && value !== '');

/** Translates between json-server's names for query parameters and the app's. */
export class ParamNames {
  private appNames = new Map<string, string>();
  /** By the app's name as `parseQuery` gives it, so `page[size]` is under `page.size`. */
  private standardNames = new Map<string, string>();

  /** Takes the `params` option, and checks it. */
  constructor(params: Readonly<Dictionary<string>> = {}) {
    Object.keys(params).forEach((standardName) => {
      const appName = params[standardName];
      check('$mockCrud', `params.${standardName}`, appName, NAME);
      if (this.standardNames.has(withoutBrackets(appName))) {
        badArgument('$mockCrud', `params has the name ${describe(appName)} twice`);
      }
      this.appNames.set(standardName, appName);
      this.standardNames.set(withoutBrackets(appName), standardName);
    });
  }

  appNameOf(standardName: string): string {
    return this.appNames.get(standardName) ?? standardName;
  }

  /** A name that the app has replaced is dropped, since the app's server would not know it. */
  toStandard(query: Query): Query {
    const translated: Query = new Map();
    query.forEach((values, name) => {
      const standardName = this.standardNames.get(name);
      if (standardName !== undefined) translated.set(standardName, values);
      else if (!this.appNames.has(name)) translated.set(name, values);
    });
    return translated;
  }
}
