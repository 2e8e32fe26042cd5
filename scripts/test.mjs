// Builds the package and runs the suites or the test files named, or all: `npm test -- node tests/browser/page.test.mjs`.

import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { installChromium, installRust } from './install.mjs';
import { fail, output, passes, root } from './shell.mjs';
import { filesIn } from './steps.mjs';

/** Node would leave one core idle. */
const ALL_CORES = `--test-concurrency=${availableParallelism()}`;

function runNodeTests(files) {
  if (!files.every((file) => file.includes('tests/node/'))) installChromium();
  return passes(process.execPath, ['--test', '--test-reporter=spec', ALL_CORES, ...files]);
}

/** The Rust tests that need the corpus are marked as ignored, and so show as skipped unless they are asked for here. */
function corpusFlags() {
  if (!existsSync(resolve(root, process.env.COOMKIT_CORPUS ?? '../shared/corpus'))) return [];
  if (output(process.env.COOMSUITE ?? 'coomsuite', ['--version']) !== undefined) return ['--include-ignored'];
  const comparison = 'the_facts_of_coomsuite_give_the_choices_of_their_source';
  console.log(`skipped: ${comparison}, since there is no coomsuite; COOMSUITE names it`);
  return ['--include-ignored', '--skip', comparison];
}

const SPLR_ASSERTIONS = 'profile.dev.package.splr.debug-assertions=true';

const rustSuites = {
  rust: () => passes('cargo', ['test', '--workspace', '--no-fail-fast', '--', ...corpusFlags()]),
  // splr's own assertions are too slow for real models. With `--workspace`, only splr and the engine are built again.
  splr: () => passes('cargo', ['test', '--workspace', '--test', 'networks', '--config', SPLR_ASSERTIONS]),
  // The property tests again, on the code that the lean edition is built from.
  lean: () => passes('cargo', ['test', '--package', 'coomkit', '--no-default-features', '--test', 'properties']),
};
const nodeSuite = (name) => [name, () => runNodeTests(filesIn(`tests/${name}`, /\.test\.mjs$/))];
const suites = { ...rustSuites, ...Object.fromEntries(['node', 'browser', 'packaging'].map(nodeSuite)) };

const given = process.argv.slice(2).filter((argument) => !['--quick', '--web'].includes(argument));
const named = given.length > 0 ? given : Object.keys(suites);
const isFile = (name) => name.endsWith('.test.mjs');
if (!named.every((name) => name in suites || isFile(name)))
  fail(`name test files, or some of the suites ${Object.keys(suites).join(', ')}`);

if (named.every((name) => name in rustSuites)) installRust();
else await import('./build.mjs');
const failed = named.filter((name) => !(isFile(name) ? runNodeTests([name]) : suites[name]()));
if (failed.length > 0) fail(`tests failed: ${failed.join(', ')}`);
