// How late a call can return after its time limit: by the longest stretch of work between two readings of the clock.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { corpus } from '../../corpus.mjs';
import { runProbe } from '../child.mjs';
import { duration, table, verdict } from '../figures.mjs';
import { generated } from '../instances.mjs';

const SECONDS_PER_CALL = 2;
const KINDS = ['load', 'view', 'set', 'refusal', 'complete', 'count'];
const FOLDERS = ['products', 'industrial', 'feature-models', 'exports'];

const modelsIn = (folder) =>
  readdirSync(join(corpus, folder))
    .filter((file) => /\.(coom|model|uvl)$/.test(file))
    .map((file) => ({ name: file, model: join(corpus, folder, file) }));

export const full = () => [...FOLDERS.flatMap(modelsIn), ...modelsIn('scheduling').slice(0, 1)];
export const quick = () => [generated.features(500), generated.tables(40)];

export function run(instances) {
  const errors = [];
  const rows = instances.map((instance) => {
    const { figures, failure } = runProbe('stretches', { instance, timeLimit: SECONDS_PER_CALL });
    if (failure) errors.push(`${instance.name}: ${failure}`);
    const times = KINDS.map((kind) => figures.stretches?.[kind]);
    const isMet = !failure && times.every((time = 0) => time <= 50);
    return [instance.name, ...times.map((time) => duration(time)), verdict(isMet)];
  });
  const caption = 'The longest stretch between two readings of the clock, in a fresh process. Target: 50 ms.';
  return { tables: [table(caption, ['model', ...KINDS, 'target'], rows)], errors };
}
