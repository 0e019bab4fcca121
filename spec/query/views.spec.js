import '@uirouter/angularjs';
import { $httpOnce, $injector, digest } from '../support/app';
import { itSince } from '../support/helpers';
import { answer, asked, bootLive, render, scope, sent, useLiveApp } from '../support/live';
import { config } from '../support/modules';

describe('a live query in a view', () => {
  useLiveApp();

  const controller = (request) => [
    '$scope',
    '$query',
    function ($scope, $query) {
      this.person = $query(() => request(this), { cancelOn: $scope });
    },
  ];

  itSince(5, "follows a component's binding, and ends with the component", () => {
    const card = {
      bindings: { id: '<' },
      template: '{{$ctrl.person.value.name}}',
      controller: controller(({ id }) => id && `/persons/${id}`),
    };
    bootLive(config('$compileProvider', (provider) => provider.component('personCard', card)));
    scope.id = 1;
    const element = render('<person-card ng-if="id" id="id"></person-card>');
    answer('/persons/1', { name: 'Ada' });
    expect(element.textContent).toBe('Ada');
    scope.id = 2;
    expect([asked(), element.textContent]).toEqual([['/persons/2'], '']);
    scope.id = 0;
    expect(asked()).toEqual([]);
  });

  it('has at once what a UI-Router resolve has fetched, and does not hold a resolve up', () => {
    const state = {
      resolve: {
        prefetch: ['$httpOnce', (once) => once('/me')],
        news: ['$query', ($query) => $query('/news', { cancelOn: scope })],
      },
      template: '{{vm.person.loading ? "loading" : vm.person.value.name}}',
      controller: controller(() => '/me'),
      controllerAs: 'vm',
    };
    bootLive(
      'ui.router',
      config('$stateProvider', (provider) => provider.state('me', state)),
    );
    const element = render('<ui-view></ui-view>');
    $injector.get('$state').go('me');
    answer('/me', { name: 'Ada' });
    expect([element.textContent, sent().length, asked()]).toEqual(['Ada', 2, ['/news']]);
    $httpOnce.put('/me', { name: 'Bo' });
    digest();
    expect(element.textContent).toBe('Bo');
  });
});
