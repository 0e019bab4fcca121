import type { IComponentOptions } from 'angular';
import template from './panel.html';

/** A heading, a live example, and the lines that drive it. */
export const demoPanel: IComponentOptions = {
  template,
  bindings: { name: '@', heading: '@', source: '<' },
  transclude: { lead: 'panelLead' },
};
