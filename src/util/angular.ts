import 'angular';
import type { IAngularStatic } from 'angular';

// AngularJS always puts itself on `window`, whether the import or a script tag loaded it.
export const angular = (window as { angular?: IAngularStatic }).angular!;

if (!angular) throw new Error('qUtils: load angular.js first');
