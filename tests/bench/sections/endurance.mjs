// Memory over a long session.

import { runProbe } from '../child.mjs';
import { megabytes, table, verdict } from '../figures.mjs';
import { busybox, generated, renault } from '../instances.mjs';

const MARKS = [100, 2500, 5000, 7500, 10_000];

export const full = () => [busybox, renault];
export const quick = () => [generated.features(100)];

function row(instance) {
  const { figures, failure } = runProbe('endurance', { instance, marks: MARKS });
  const held = MARKS.map((_, index) => figures.held?.[index]);
  const isLevel = held.at(-1) <= 1.05 * held[MARKS.indexOf(5000)];
  return [instance.name, ...held.map(megabytes), failure ?? megabytes(figures.mb), verdict(isLevel)];
}

export function run(instances) {
  const caption =
    'Wasm memory and live JavaScript heap after so many clicks and undos. Target: at most 5% growth in the second half.';
  const head = ['model', ...MARKS.map((mark) => mark.toLocaleString('en')), 'peak of the process', 'target'];
  return { tables: [table(caption, head, instances.map(row))] };
}
