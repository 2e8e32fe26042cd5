// The generated parts of docs/performance.md lie between `<!-- NAME -->` and `<!-- /NAME -->`.

import { readFileSync, writeFileSync } from 'node:fs';
import { nearby } from './child.mjs';
import { plot } from './plot.mjs';

const DOCUMENT = nearby('../../docs/performance.md');

export function writePart(name, content) {
  const markers = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- /${name} -->)`);
  const before = readFileSync(DOCUMENT, 'utf8');
  if (!markers.test(before)) throw new Error(`docs/performance.md has no markers for ${name}`);
  const after = before.replace(markers, (_, opening, closing) => `${opening}\n${content}\n\n${closing}`);
  writeFileSync(DOCUMENT, after);
  writeFileSync(nearby('../../docs/performance.svg'), plot(after));
}
