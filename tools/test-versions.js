// Runs the specs against the minified files, on each supported AngularJS and once beside jQuery.
const { runTool } = require('./run');

const RUNS = [
  ...['1.4', '1.5', '1.6', '1.7', '1.8'].map((version) => ({ ANGULAR: version })),
  { ANGULAR: '1.8', JQUERY: '1' },
];

for (const run of RUNS) {
  console.log(`\nAngularJS ${run.ANGULAR}${run.JQUERY ? ' with jQuery' : ''}, minified`);
  runTool('karma/bin/karma', ['start'], { env: { ...process.env, ...run, MINIFIED: '1' } });
}
