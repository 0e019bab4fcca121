/* global DESK */
// A help desk in the style of 2015. It knows nothing of the library.
angular
  .module('desk', ['ngResource', 'ui.router'])

  .config(function ($httpProvider) {
    var requestCount = 0;
    $httpProvider.interceptors.push(function ($q, $rootScope) {
      $rootScope.pending = 0;
      return {
        request: function (config) {
          $rootScope.pending++;
          if (config.url.indexOf('/api') !== 0) return config;
          config.url = DESK.apiOrigin + config.url;
          config.headers.Authorization = 'Token of ' + DESK.login;
          if (config.method === 'GET')
            config.params = angular.extend(
              { cacheBuster: Date.now() + '' + requestCount++ },
              config.params,
            );
          return config;
        },
        response: function (response) {
          $rootScope.pending--;
          return response;
        },
        responseError: function (response) {
          $rootScope.pending--;
          if (response.status === -1) $rootScope.toast = 'The server is not there';
          return $q.reject(response);
        },
      };
    });
  })

  .config(function ($stateProvider, $urlRouterProvider) {
    function account(Api) {
      return Api.account();
    }
    function labels(Api) {
      return Api.labels();
    }
    $urlRouterProvider.otherwise('/');
    $stateProvider
      .state('dashboard', {
        url: '/',
        templateUrl: 'dashboard.html',
        resolve: { account: account },
      })
      .state('tickets', {
        url: '/tickets?{page:int}',
        templateUrl: 'tickets.html',
        controller: 'TicketsCtrl',
        resolve: { account: account },
      })
      .state('ticket', {
        url: '/tickets/:slug',
        templateUrl: 'ticket.html',
        controller: 'TicketCtrl',
        resolve: { account: account, labels: labels },
      })
      .state('search', {
        url: '/search',
        templateUrl: 'search.html',
        controller: 'SearchCtrl',
        resolve: { account: account },
      });
  })

  .factory('Ticket', function ($resource) {
    return $resource(
      '/api/tickets/:slug/:verb',
      { slug: '@slug' },
      {
        update: { method: 'PUT' },
        close: { method: 'POST', params: { verb: 'close' } },
      },
    );
  })

  .service('Api', function ($http) {
    function get(url, field) {
      return $http.get(url).then(function (response) {
        return response.data[field];
      });
    }
    this.account = get.bind(null, '/api/users/' + DESK.login + '/account', 'user');
    this.labels = get.bind(null, '/api/labels', 'results');
    this.agent = function (id) {
      return get('/api/agents/' + id, 'agent');
    };
  })

  .controller('HeaderCtrl', function ($scope, Api, Ticket) {
    function count() {
      Ticket.get({ status: 'open' }, function (page) {
        $scope.openCount = page.count;
      });
    }
    Api.account().then(function (user) {
      $scope.user = user;
    });
    $scope.$on('ticketsChanged', count);
    count();
  })

  .component('ticketCount', {
    bindings: { status: '<' },
    template: '<p>{{$ctrl.page.count}} {{::$ctrl.status}}</p>',
    controller: function (Ticket) {
      this.page = Ticket.get({ status: this.status });
    },
  })

  .component('agentName', {
    bindings: { agent: '<' },
    template: '{{$ctrl.name}}',
    controller: function ($scope, Api) {
      $scope.$watch('$ctrl.agent', function (id) {
        if (!id) return;
        Api.agent(id).then(function (agent) {
          // An edit in place, which would pile up on a shared object.
          agent.name = 'Agent ' + agent.name;
          $scope.$ctrl.name = agent.name;
        });
      });
    },
  })

  .controller('WorkloadCtrl', function ($scope, Ticket) {
    Ticket.get({ status: 'open' }, function (page) {
      $scope.rows = [1, 2, 3].map(function (id) {
        var own = page.results.filter(function (ticket) {
          return ticket.agent === id;
        });
        return { name: 'Desk ' + id, count: own.length };
      });
    });
  })

  .controller('ExportCtrl', function ($scope, $http) {
    function poll() {
      $http.get('/api/exports/1').success(function (job) {
        $scope.job = job;
        if (job.state !== 'done') poll();
      });
    }
    $scope.start = function () {
      $http.post('/api/exports').success(poll);
    };
  })

  .controller('TicketsCtrl', function ($scope, $stateParams, Ticket) {
    $scope.page = $stateParams.page;
    Ticket.get({ page: $scope.page }, function (page) {
      $scope.tickets = page.results.reverse();
    });
  })

  .controller('TicketCtrl', function ($scope, $rootScope, $state, $stateParams, Ticket, labels) {
    function leave() {
      $rootScope.$broadcast('ticketsChanged');
      $state.go('tickets', { page: 1 });
    }
    $scope.labels = labels;
    Ticket.get({ slug: $stateParams.slug }, function (result) {
      $scope.ticket = result.ticket;
    });
    $scope.save = function () {
      Ticket.update($scope.ticket, leave);
    };
    $scope.close = function () {
      Ticket.close({ slug: $scope.ticket.slug }, leave);
    };
  })

  .controller('SearchCtrl', function ($scope, $http) {
    $scope.search = function () {
      $http.get('/api/search', { params: { q: $scope.q } }).success(function (page) {
        $scope.results = page.results;
      });
    };
  });
