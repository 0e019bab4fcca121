/**
 * Property names that only the library's own objects have, which the minifier may shorten. A name
 * that users, AngularJS or the browser also use must not be here: the specs run on the minified
 * files to catch that.
 */
module.exports = {
  list: 'earlier later callback unlist drain',
  context: 'deferred controller stopped tell',
  work: 'runtime cleanups ended',
  runtime: '$q watch guard sharedResources digestSoon',
  store: 'answers arrivedAt keep drop dropWhere result enlist plain',
  others: 'rules event hearsAll order deliver end',
};
