import angular from 'angular';
import 'angular-mocks';
import 'angular-resource';
import qUtils from 'angularjs-q-utils';
import qUtilsDevtools from 'angularjs-q-utils/devtools';
import qUtilsMock from 'angularjs-q-utils/mock';
import qUtilsPersist from 'angularjs-q-utils/persist';
import qUtilsQuery from 'angularjs-q-utils/query';
import { addressBookPanel } from './address-book/address-book';
import { Contacts } from './address-book/contacts';
import { contactDetail } from './address-book/detail';
import { persistContacts } from './address-book/persistence';
import { routeToUser, serveContacts } from './address-book/server';
import { Session } from './address-book/session';
import { jobsPanel } from './jobs/jobs';
import { jobQueue } from './jobs/queue';
import { digestOnSet, NetworkConditions } from './network/conditions';
import { networkPanel } from './network/network';
import { networkNote } from './network/network-note';
import { countRequests, RequestCounts } from './network/request-counts';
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
import { guardDoubleClicks } from './shell/double-clicks';
import { demoPanel } from './shell/panel';
import { takeFocus } from './shell/take-focus';
import * as oldControllers from './unchanged-app/old-screen';
import { followRuleChanges, RuleChanges } from './unchanged-app/rule-changes';
import { ShopServer } from './unchanged-app/shop-server';
import { oldScreen, unchangedAppPanel } from './unchanged-app/unchanged-app';

angular
  .module('demo', [
    qUtils,
    qUtilsQuery,
    qUtilsPersist,
    qUtilsMock,
    qUtilsDevtools,
    'ngMockE2E',
    'ngResource',
  ])
  .config(['$httpProvider', routeToUser])
  .config(['$httpProvider', countRequests])
  .config(['$httpProvider', followRuleChanges])
  .decorator('$httpDelay', ['$delegate', '$rootScope', digestOnSet])
  .service({
    Contacts,
    DataService,
    EventEmitterListService,
    NetworkConditions,
    RequestCounts,
    RuleChanges,
    Session,
    ShopServer,
  })
  .controller({ ...oldControllers })
  .directive({ takeFocus })
  .component({
    addressBookPanel,
    contactDetail,
    demoPanel,
    itemInput,
    itemList,
    itemMessage,
    jobQueue,
    jobsPanel,
    networkNote,
    networkPanel,
    oldScreen,
    oncePanel,
    personsPanel,
    pollPanel,
    profileWidget,
    referenceDataPanel,
    retryPanel,
    searchPanel,
    sharedListPanel,
    statusView,
    unchangedAppPanel,
  })
  .run(['$httpBackend', '$mockCrud', startServer])
  .run(['$httpBackend', '$mockCrud', serveContacts])
  .run(['$httpOnce', '$httpPersist', 'Session', persistContacts]);

// From this width, page.css keeps a column free for them. On a phone they would cover the page.
document
  .querySelector('q-utils-devtools')!
  .toggleAttribute('open', matchMedia('(min-width: 1000px)').matches);

guardDoubleClicks();
angular.bootstrap(document.body, ['demo'], { strictDi: true });
