// An app that knows nothing of qUtils. It runs in the page of findings.spec.js.
const app = angular.module('app');
app.requires.push('ngResource');

app.config([
  '$httpProvider',
  ($httpProvider) =>
    $httpProvider.interceptors.push(() => ({
      request(config) {
        if (config.method === 'GET')
          config.params = { ...config.params, access_token: 'hush4hush2hush', _: Date.now() };
        return config;
      },
    })),
]);

app.controller('Account', [
  '$scope',
  '$http',
  function ($scope, $http) {
    $http.get('/api/me').then(({ data }) => ($scope.me = data));
  },
]);

app.controller('Blog', [
  '$scope',
  '$http',
  '$resource',
  '$interval',
  function ($scope, $http, $resource, $interval) {
    const Article = $resource('/api/articles/:id');
    const filter = { page: 1 };

    $scope.list = (change) => {
      $scope.article = null;
      Article.get(Object.assign(filter, change), ({ results }) => ($scope.articles = results));
    };
    $scope.open = (id) => Article.get({ id }, (article) => ($scope.article = article));
    $scope.like = ({ id }) => $http.post(`/api/articles/${id}/likes`).then(() => $scope.open(id));
    $scope.search = (q) =>
      $http.get('/api/search', { params: { q } }).then(({ data }) => ($scope.found = data));

    function listen(since) {
      $http.get('/api/articles/events', { params: { since } }).then(({ data }) => {
        $scope.news = data.text ?? $scope.news;
        listen(data.since);
      });
    }

    $interval(
      () => $http.get('/api/articles/unread').then(({ data }) => ($scope.unread = data.count)),
      2000,
    );
    listen(0);
    $scope.list();
  },
]);

app.directive('blog', () => ({
  template: `
    <p ng-controller="Account">Signed in as {{ me.name }}</p>
    <div ng-controller="Blog">
      <p>Unread: {{ unread }}. News: {{ news }}.</p>
      <button ng-repeat="page in [1, 2]" ng-click="list({ page: page })">Page {{ page }}</button>
      <button ng-repeat="author in ['christopher1', 'alexandria22', 'bartholomew3', 'montgomery44']"
        ng-click="list({ page: 1, author: author })">By {{ author }}</button>
      <button ng-click="list({ author: undefined })">By anyone</button>
      <p><button ng-repeat="each in articles" ng-click="open(each.id)">{{ each.title }}</button></p>
      <p ng-if="article">
        {{ article.title }} has {{ article.likes }} likes <button ng-click="like(article)">Like</button>
      </p>
      <label>Search <input ng-model="q" ng-change="search(q)" /></label> Found: {{ found.for }}
    </div>
    <p ng-controller="Account">Log out {{ me.name }}</p>`,
}));
