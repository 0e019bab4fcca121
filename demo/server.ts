import type { IHttpBackendService } from 'angular';
import type { MockCrud } from 'angularjs-q-utils/mock';

const CITIES =
  'Amsterdam Lima Madrid Malmö Manila Maribor Marrakesh Marseille Miami Mumbai Oslo Rome';
const PERSONS = [
  { id: 1, name: 'Imre Valdane', birthdate: '1984-03-12' },
  { id: 2, name: 'Noor Haskett', birthdate: '1991-11-02' },
  { id: 3, name: 'Teodora Quill', birthdate: '1976-07-28' },
];
const named = (names: string): { name: string }[] => names.split(' ').map((name) => ({ name }));

/** All that the demo requests, served in the page itself. */
export function startServer($httpBackend: IHttpBackendService, $mockCrud: MockCrud): void {
  $mockCrud('/cities', { data: named(CITIES) });
  $mockCrud('/colors', { data: named('Amber Indigo Teal') });
  $mockCrud('/jobs', { data: named('A B C D E F') });
  $mockCrud('/account', {
    data: [
      { id: 'user', summary: 'Imre Valdane' },
      { id: 'pricing', summary: 'Team plan, €12 a seat' },
      { id: 'billing', summary: 'Paid until March' },
    ],
  });
  // #region shown
  $mockCrud('/persons', {
    data: PERSONS,
    itemUrl: '/person',
    notFound: 'Person not found',
  });
  // #endregion

  $httpBackend.whenPOST(/^\/queue\/\d+$/).respond(204, '');

  let unread = 2;
  $httpBackend
    .whenGET('/profile')
    .respond(() => [200, { name: 'Imre Valdane', plan: 'Team', unread: ++unread }, {}, 'OK']);

  let built = 0;
  $httpBackend.whenGET('/status').respond(() => [200, { built: ++built }, {}, 'OK']);

  let attempts = 0;
  $httpBackend
    .whenGET('/flaky')
    .respond(() =>
      ++attempts % 3 ? [503, '', {}, 'Service Unavailable'] : [200, 'Report ready', {}, 'OK'],
    );
}
