// From the peer's ready-made program to its brave consequences, in clingo's own wasm build.

import { readFileSync } from 'node:fs';
import clingo from 'clingo-wasm';
import { readTask, report } from './channel.mjs';

const program = readFileSync((await readTask()).program, 'utf8');
const run = await clingo.init({ singleThreaded: true });
const start = performance.now();
const { Result, Error: error } = run(program, 0, ['--enum-mode=brave', '--quiet=1', '--warn=none']);
if (Result !== 'SATISFIABLE') throw new Error(`clingo-wasm: ${error ?? Result}`);
report({ ms: performance.now() - start });
