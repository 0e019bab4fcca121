// Runs the specs against the minified files, on each supported AngularJS and once beside jQuery.
const { execFile } = require('node:child_process');
const { findBrowser } = require('./browser');
const { ROOT } = require('./run');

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

// One run keeps only one core busy.
const AT_ONCE = 2;

/** Prints a run's output in one piece, when it has ended. */
function runKarma(run) {
  const karma = [require.resolve('karma/bin/karma'), 'start'];
  const env = { ...process.env, ...run, TZ, MINIFIED: '1' };
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      karma,
      { cwd: ROOT, env, maxBuffer: Infinity },
      (error, ...output) => {
        console.log(`\nAngularJS ${run.ANGULAR}${run.JQUERY ? ' with jQuery' : ''}, minified`);
        console.log(output.join(''));
        if (error) process.exitCode = 1;
        resolve();
      },
    ),
  );
}

async function main() {
  // The packaged browser is unpacked on first use, which two runs must not do together.
  if (!process.env.FIREFOX) await findBrowser();
  const waiting = [...RUNS];
  for (let lane = 0; lane < AT_ONCE; lane++) runInTurn(waiting);
}

async function runInTurn(waiting) {
  while (waiting.length > 0) await runKarma(waiting.shift());
}

main();
