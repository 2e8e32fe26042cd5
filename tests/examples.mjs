// The models in `examples/`.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const examplePath = (name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
export const readExample = (name) => readFileSync(examplePath(name), 'utf8');
export const exampleNames = readdirSync(examplePath('')).filter((name) => name.endsWith('.coom'));

/** One pigeon more than holes: impossible, and far beyond a SAT solver's reach from about 15 holes on. */
export function pigeonholes(holes) {
  const pigeons = Array.from({ length: holes + 1 }, (_, number) => `p${number}`);
  const rules = pigeons.flatMap((one, at) => pigeons.slice(0, at).map((other) => `require ${one} != ${other}`));
  return `product { ${pigeons.map((pigeon) => `Hole ${pigeon}`).join('\n')} }
    enumeration Hole { ${Array.from({ length: holes }, (_, number) => `H${number}`).join(' ')} }
    behavior { ${rules.join('\n')} }`;
}
