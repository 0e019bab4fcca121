// Runs the specs against the minified files, on each supported AngularJS and once beside jQuery.
const { runTool } = require('./run');

// 1.6.0 reports rejections in its own way, and 1.6.9 is the last to call a timeout an abort.
const VERSIONS = ['1.4', '1.5', '1.6.0', '1.6.9', '1.6', '1.7', '1.8'];

// Far from UTC, so that a date read as local time fails a spec on any machine.
const TZ = 'Pacific/Auckland';

const RUNS = [
  ...VERSIONS.map((version) => ({ ANGULAR: version })),
  { ANGULAR: '1.8', JQUERY: '1' },
];

for (const run of RUNS) {
  console.log(`\nAngularJS ${run.ANGULAR}${run.JQUERY ? ' with jQuery' : ''}, minified`);
  runTool('karma/bin/karma', ['start'], { env: { ...process.env, ...run, TZ, MINIFIED: '1' } });
}
