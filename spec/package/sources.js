const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { ROOT } = require('../../tools/run');

const npm = (args, cwd) => execSync(`npm ${args}`, { cwd, encoding: 'utf8', stdio: 'pipe' });
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Each gives a dependency specifier for the working tree as it is, made inside `folder`. */
const sources = {
  'npm pack'(folder) {
    npm(`pack --ignore-scripts --pack-destination "${folder}"`, ROOT);
    return `file:${path.join(folder, fs.readdirSync(folder)[0])}`;
  },
  'a git URL'(folder) {
    const repository = path.join(folder, 'repository');
    git(ROOT, 'ls-files', '--cached', '--others', '--exclude-standard')
      .split('\n')
      .filter((file) => file && fs.existsSync(path.join(ROOT, file)))
      .forEach((file) => fs.cpSync(path.join(ROOT, file), path.join(repository, file)));
    git(repository, 'init');
    git(repository, 'add', '.');
    git(
      repository,
      '-c',
      'user.name=spec',
      '-c',
      'user.email=spec@example.com',
      'commit',
      '--no-gpg-sign',
      '-m',
      'Working tree',
    );
    return `git+${pathToFileURL(repository)}`;
  },
};

module.exports = { npm, sources };
