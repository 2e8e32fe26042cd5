// Builds the package and runs the suites named, or all: `npm test -- node browser --quick`.

import { availableParallelism } from 'node:os';
import { installChromium } from './install.mjs';
import { fail, passes } from './shell.mjs';
import { filesIn } from './steps.mjs';

/** Node would leave one core idle. */
const ALL_CORES = `--test-concurrency=${availableParallelism()}`;
const runNodeTests = (folder) =>
  passes(process.execPath, ['--test', '--test-reporter=spec', ALL_CORES, ...filesIn(folder, /\.test\.mjs$/)]);

const SPLR_ASSERTIONS = 'profile.dev.package.splr.debug-assertions=true';

const suites = {
  rust: () => passes('cargo', ['test', '--workspace', '--no-fail-fast']),
  // splr's own assertions are too slow for real models. With `--workspace`, only splr and the engine are built again.
  splr: () => passes('cargo', ['test', '--workspace', '--test', 'networks', '--config', SPLR_ASSERTIONS]),
  node: () => runNodeTests('tests/node'),
  browser: () => {
    installChromium();
    return runNodeTests('tests/browser');
  },
  packaging: () => {
    installChromium();
    return runNodeTests('tests/packaging');
  },
};

const named = process.argv.slice(2).filter((argument) => !['--quick', '--web'].includes(argument));
if (!named.every((name) => name in suites)) fail(`the suites are ${Object.keys(suites).join(', ')}`);

await import('./build.mjs');
const failed = (named.length > 0 ? named : Object.keys(suites)).filter((name) => !suites[name]());
if (failed.length > 0) fail(`tests failed: ${failed.join(', ')}`);
