// The package as `npm pack` makes it. Its dependencies are packed from `node_modules`, so no registry is asked.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../../scripts/shell.mjs';
import { copyConsumer, runIn, usePackage } from './consumer.mjs';

test('installed from a tarball, the package works', async (context) => {
  const folder = copyConsumer(context);
  const offline = ['--offline', '--cache', join(folder, '.cache')];
  const packages = runIn(root, 'npm', ['ls', '--omit=dev', '--all', '--parseable']).trim().split(/\r?\n/);
  runIn(root, 'npm', ['pack', ...offline, '--ignore-scripts', '--pack-destination', folder, ...packages]);
  const tarballs = readdirSync(folder).filter((name) => name.endsWith('.tgz'));
  runIn(folder, 'npm', ['install', ...offline, '--no-audit', ...tarballs.map((name) => `./${name}`)]);

  const shipped = readdirSync(join(folder, 'node_modules/coomkit'), { recursive: true });
  assert.deepEqual(
    shipped.filter((name) => /\.rs$|^scripts|^Cargo/.test(name)),
    [],
  );
  await usePackage(context, folder);
});
