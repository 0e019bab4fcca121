const specs = require.context('.', true, /^\.\/(?!e2e|package).*\.spec\.js$/);

specs
  .keys()
  .filter((file) => file.includes(SETTINGS.spec))
  .forEach(specs);
