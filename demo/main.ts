import angular from 'angular';
import 'angular-mocks';
import 'angular-resource';
import qUtils from 'angularjs-q-utils';
import qUtilsMock from 'angularjs-q-utils/mock';
import { jobsPanel } from './jobs/jobs';
import { jobQueue } from './jobs/queue';
import { NetworkConditions } from './network/conditions';
import { logRequests, NetworkLog } from './network/log';
import { networkPanel } from './network/network';
import { oncePanel, profileWidget } from './once/once';
import { DataService } from './persons/data-service';
import { personsPanel } from './persons/persons';
import { pollPanel, statusView } from './poll/poll';
import { referenceDataPanel } from './reference-data/reference-data';
import { retryPanel } from './retry/retry';
import { searchPanel } from './search/search';
import { startServer } from './server';
import { EventEmitterListService } from './shared-list/list-service';
import { itemInput, itemList, itemMessage, sharedListPanel } from './shared-list/shared-list';
import { demoPanel } from './shell/panel';

angular
  .module('demo', [qUtils, qUtilsMock, 'ngMockE2E', 'ngResource'])
  .config(['$httpProvider', logRequests])
  .service({ DataService, EventEmitterListService, NetworkConditions, NetworkLog })
  .component({
    demoPanel,
    itemInput,
    itemList,
    itemMessage,
    jobQueue,
    jobsPanel,
    networkPanel,
    oncePanel,
    personsPanel,
    pollPanel,
    profileWidget,
    referenceDataPanel,
    retryPanel,
    searchPanel,
    sharedListPanel,
    statusView,
  })
  .run(['$httpBackend', '$mockCrud', startServer]);

angular.bootstrap(document.body, ['demo'], { strictDi: true });
