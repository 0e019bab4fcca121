import 'angular';
import type { IAngularStatic } from 'angular';

// AngularJS always puts itself on `window`, whether the import or a script tag loaded it.
export const angular = (window as { angular?: IAngularStatic }).angular!;

if (!angular) throw new Error('qUtils: load angular.js first');

/** Whether the AngularJS on the page is older than 1.`minor`.`dot`. */
export function isOlderThan(minor: number, dot = 0): boolean {
  const { version } = angular;
  return version.minor === minor ? version.dot < dot : version.minor < minor;
}

if (isOlderThan(4)) {
  throw new Error(`qUtils: AngularJS ${angular.version.full} is not supported; use 1.4.8 or later`);
}
