// All that the app needs to adopt the library. The walk-through runs with and without it.
angular.module('desk').requires.push('qUtils');
angular.module('desk').config(function ($httpOnceProvider) {
  var ignoreParams = ['cacheBuster'];
  $httpOnceProvider.share([
    { url: '/api/exports', skip: true },
    { url: '/api/search', inOrder: true },
    {
      url: /^\/api\/(labels|agents)/,
      ttl: Infinity,
      keepOnWrite: true,
      ignoreParams: ignoreParams,
    },
    { url: '/api', ttl: 60000, ignoreParams: ignoreParams },
  ]);
});
