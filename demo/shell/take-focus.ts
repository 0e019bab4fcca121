import type { IDirective } from 'angular';

/** Focuses its element when that appears, if the expression holds. */
export function takeFocus(): IDirective {
  return {
    restrict: 'A',
    link(scope, element, attributes): void {
      if (scope.$eval(attributes.takeFocus)) element[0].focus();
    },
  };
}
