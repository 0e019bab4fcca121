const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../tools/run');
const { installExamples } = require('./manual');
const { npm } = require('./sources');

// Installed into the consumer, not here, where each would claim the command `tsc`.
const OLD_COMPILERS = ['3.9.10', '4.4.4', '4.9.5'];
const PINNED_TYPES = ['1.6.57', '1.7.4'];

/** Specs of the types, in the app that `getApp` gives. The last of them changes what it has installed. */
exports.describeCompilers = function describeCompilers(getApp) {
  const install = (what) =>
    npm(`install --prefer-offline --strict-peer-deps --no-audit --no-fund -E ${what}`, getApp());
  const exactTypes = () => fs.readdirSync(getApp()).filter((file) => /types\.ts$/.test(file));

  /** Gives what the compiler complains of. It checks the declarations too. */
  function errorsOf(version, ...args) {
    const folder = version
      ? path.join(getApp(), `node_modules/typescript-${version}`)
      : path.join(ROOT, 'node_modules/typescript');
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [path.join(folder, 'bin/tsc'), '--strict', '--noEmit', ...args],
      { cwd: getApp(), encoding: 'utf8' },
    );
    return status === 0 ? '' : `${stdout}${stderr} (exit ${status})`;
  }

  describe('has types that', () => {
    beforeAll(() => {
      install(
        OLD_COMPILERS.map((version) => `typescript-${version}@npm:typescript@${version}`).join(' '),
      );
      fs.writeFileSync(path.join(getApp(), 'global-script.ts'), installExamples('ts')[0].source);
    });

    it('compile in a strict project, as CommonJS, as a module and for a bundler', () => {
      const copies = exactTypes().flatMap((file) =>
        ['.cts', '.mts'].map((extension) => {
          const copy = file.replace('.ts', extension);
          fs.cpSync(path.join(getApp(), file), path.join(getApp(), copy));
          return copy;
        }),
      );
      const modern = ['--target', 'es2020', '--types', 'angular-resource'];
      expect(errorsOf(undefined, ...modern, '--module', 'node16', ...copies)).toBe('');
      expect(
        errorsOf(undefined, ...modern, '--module', 'preserve', 'global-script.ts', ...exactTypes()),
      ).toBe('');
    });

    it('are as exact in TypeScript 4.9', () => {
      expect(
        errorsOf('4.9.5', '--target', 'es2020', '--moduleResolution', 'node', ...exactTypes()),
      ).toBe('');
    });

    for (const version of OLD_COMPILERS) {
      it(`are of use in TypeScript ${version}, to modules and to global scripts, with an ES5 target`, () => {
        expect(errorsOf(version, '--target', 'es5', '--types', 'angular', 'old-project.ts')).toBe(
          '',
        );
        const script = ['--module', 'none', '--moduleResolution', 'node', 'global-script.ts'];
        expect(errorsOf(version, '--target', 'es5', '--types', 'angular', ...script)).toBe('');
      });
    }

    for (const version of PINNED_TYPES) {
      it(`install and compile beside @types/angular ${version}`, () => {
        install(`@types/angular@${version}`);
        expect(npm('ls --all --parseable @types/angular', getApp()).trim().split('\n').length).toBe(
          1,
        );
        for (const compiler of ['3.9.10', '4.9.5'])
          expect(errorsOf(compiler, '--types', 'angular', 'old-project.ts')).toBe('');
      });
    }
  });
};
