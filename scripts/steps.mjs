// Skips a step of the build whose inputs are the same as when it last succeeded.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from './shell.mjs';

const stamps = join(root, 'node_modules/.cache/coomkit');

/** The files in a folder of the checkout, at any depth, whose path matches. */
export function filesIn(folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  return names
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`)
    .sort();
}

/** `inputs` and `outputs` are files; `variant` is whatever else decides the result. */
export async function step(name, { inputs, outputs, variant = '' }, action) {
  const hash = createHash('sha256').update(variant);
  for (const input of inputs) hash.update(input).update(readFileSync(resolve(root, input)));
  const digest = hash.digest('hex');
  const stamp = join(stamps, name);
  const isDone = [stamp, ...outputs].every((file) => existsSync(resolve(root, file)));
  if (isDone && readFileSync(stamp, 'utf8') === digest) return;

  console.error(`coomkit: ${name}`);
  rmSync(stamp, { force: true });
  await action();
  mkdirSync(stamps, { recursive: true });
  writeFileSync(stamp, digest);
}
