// Runs the named scripts of package.json side by side. npm must start it, to say where npm is.
const runInParallel = require('./run-in-parallel');

runInParallel(
  process.argv.slice(2).map((script) => ({
    title: `npm run ${script}`,
    args: [process.env.npm_execpath, 'run', '--silent', script],
  })),
);
