import type { IComponentOptions } from 'angular';
import source from './conditions.ts?shown';
import template from './network.html';

class NetworkController {
  source = source;
}

export const networkPanel: IComponentOptions = {
  template,
  controller: NetworkController,
};
