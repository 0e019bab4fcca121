const { execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../tools/run');

const VERSION = '1.0.13';
const FOLDER = path.join(ROOT, 'build', `ng-admin-${VERSION}`);
const FILES = ['ng-admin.min.js', 'ng-admin.min.css'].map((name) => `package/build/${name}`);

/**
 * Gives the folder with ng-admin's own build, which includes AngularJS 1.6.4 and Restangular.
 * It is packed and not installed, since an install would fetch a dependency from git.
 */
exports.downloadNgAdmin = function downloadNgAdmin() {
  if (!FILES.every((file) => fs.existsSync(path.join(FOLDER, file)))) {
    fs.mkdirSync(FOLDER, { recursive: true });
    const run = (command) => execSync(command, { cwd: FOLDER, stdio: 'pipe' });
    run(`npm pack ng-admin@${VERSION} --prefer-offline`);
    run(`tar -xzf ng-admin-${VERSION}.tgz ${FILES.join(' ')}`);
  }
  return path.join(FOLDER, 'package', 'build');
};
