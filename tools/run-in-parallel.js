const { execFile } = require('node:child_process');
const { ROOT } = require('./run');

// A job keeps about one core busy, and the machine may have only two.
const AT_ONCE = 2;

/** Prints the job's output in one piece, when it has ended. */
function runJob({ title, args, env }) {
  const options = { cwd: ROOT, env: { ...process.env, ...env }, maxBuffer: Infinity };
  return new Promise((resolve) =>
    execFile(process.execPath, args, options, (error, ...output) => {
      console.log(`\n${title}${error ? ': FAILED' : ''}\n${output.join('')}`);
      if (error) process.exitCode = 1;
      resolve();
    }),
  );
}

/** Runs Node with the `args` of each job. If a job fails, the rest still run, and this process fails. */
module.exports = function runInParallel(jobs) {
  const waiting = [...jobs];
  async function runInTurn() {
    while (waiting.length > 0) await runJob(waiting.shift());
  }
  return Promise.all(Array.from({ length: AT_ONCE }, runInTurn));
};
