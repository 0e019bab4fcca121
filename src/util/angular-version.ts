// Only the main entry has this, since every other one needs that.
import { angular } from './angular';

/** Whether the AngularJS on the page is older than 1.`minor`.`dot`. */
export function isOlderThan(minor: number, dot = 0): boolean {
  const { version } = angular;
  return version.minor === minor ? version.dot < dot : version.minor < minor;
}

if (isOlderThan(3)) {
  throw new Error(
    `qUtils: AngularJS ${angular.version.full} is not supported; use 1.3.20 or later`,
  );
}
