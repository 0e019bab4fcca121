// Runs the specs against the minified files, on each supported AngularJS and once beside jQuery.
const { findBrowser } = require('./browser');
const runInParallel = require('./run-in-parallel');

// 1.6.0 reports rejections in its own way, and 1.6.9 is the last to call a timeout an abort.
const BETWEEN = ['1.4', '1.5', '1.6.0', '1.6.9', '1.6', '1.7'];

// Far from UTC, so that a date read as local time fails a spec on any machine.
const TZ = 'Pacific/Auckland';

// The properties take most of a run's time, so only the oldest and the newest AngularJS run them.
const RUNS = [
  { ANGULAR: '1.3' },
  { ANGULAR: '1.8' },
  ...BETWEEN.map((version) => ({ ANGULAR: version, NO_PROPERTIES: '1' })),
  { ANGULAR: '1.8', JQUERY: '1', NO_PROPERTIES: '1' },
];

async function main() {
  // The packaged browser is unpacked on first use, which two runs must not do together.
  if (!process.env.FIREFOX) await findBrowser();
  await runInParallel(
    RUNS.map((run) => ({
      title: `AngularJS ${run.ANGULAR}${run.JQUERY ? ' with jQuery' : ''}, minified`,
      args: [require.resolve('karma/bin/karma'), 'start'],
      env: { ...run, TZ, MINIFIED: '1' },
    })),
  );
}

main();
