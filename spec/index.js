require('./support/angular-1.3');

const specs = require.context('.', true, /^\.\/(?!e2e|package).*\.spec\.js$/);

specs
  .keys()
  .filter((file) => file.includes(SETTINGS.spec))
  .filter((file) => SETTINGS.withProperties || !file.startsWith('./properties/'))
  .forEach(specs);
