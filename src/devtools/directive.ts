import type { IDirective } from 'angular';
import type { Inspector } from './inspector';
import { Panel } from './views/panel';

export function createDirective(inspector: Inspector): IDirective {
  return {
    restrict: 'E',
    link(scope, element, attributes): void {
      const panel = new Panel(element[0], inspector, attributes.open !== undefined);
      // An element can be removed while its scope lives on, and the reverse.
      const forgetScope = scope.$on('$destroy', destroy);
      element.on('$destroy', destroy);

      function destroy(): void {
        forgetScope();
        element.off('$destroy', destroy);
        panel.destroy();
      }
    },
  };
}
