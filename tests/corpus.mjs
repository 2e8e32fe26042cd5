// Other people's models. They are not part of the checkout, so tests that need them can be skipped.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { load } from 'coomkit';

const root = fileURLToPath(new URL('..', import.meta.url));

export const corpus = resolve(root, process.env.COOMKIT_CORPUS ?? '../shared/corpus');

/** The `skip` option of a test that needs the corpus. */
export const skip = !existsSync(corpus) && 'no corpus: name its folder in COOMKIT_CORPUS';

/** The paths, from the top of the corpus, that match. */
export function corpusFiles(pattern) {
  const names = skip ? [] : readdirSync(corpus, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  return names.filter((name) => pattern.test(name)).sort();
}

export function readCorpus(path) {
  return readFileSync(join(corpus, path));
}

export function loadCorpus(...paths) {
  return load(paths.map((path) => ({ name: basename(path), source: readCorpus(path) })));
}
