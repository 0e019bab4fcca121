import type { IComponentOptions } from 'angular';
import type { NetworkConditions } from './conditions';
import template from './network-note.html';

class NetworkNoteController {
  static $inject = ['NetworkConditions'];

  constructor(readonly conditions: NetworkConditions) {}
}

/** Says what does not hold in a panel while the devtools set the network. */
export const networkNote: IComponentOptions = {
  template,
  controller: NetworkNoteController,
  transclude: true,
};
