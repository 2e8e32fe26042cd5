// The last commit, installed from a git URL. That compiles the Rust core from nothing, and asks the registries.

import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { root } from '../../scripts/shell.mjs';
import { copyConsumer, runIn, usePackage } from './consumer.mjs';

const skip = !process.env.COOMKIT_GIT_INSTALL && 'set COOMKIT_GIT_INSTALL=1 to run it';

test('installed from a git URL, the package works', { skip }, async (context) => {
  const folder = copyConsumer(context);
  runIn(folder, 'npm', ['install', '--no-audit', `git+${pathToFileURL(root).href.replace(/\/$/, '')}`]);
  await usePackage(context, folder);
});
