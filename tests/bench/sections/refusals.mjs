// A refused click, with its minimal conflict and its repairs.

import { runProbe } from '../child.mjs';
import { duration, median, megabytes, percentile, table, verdict } from '../figures.mjs';
import { automotive, generated, renault } from '../instances.mjs';

const REFUSALS = 40;

export const full = () => [renault, automotive];
export const quick = () => [generated.features(500), generated.tables(40)];

function row(instance) {
  const { figures, failure } = runProbe('refusals', { instance, refusals: REFUSALS });
  const middle = median(figures.times);
  const high = percentile(figures.times, 0.95);
  return [instance.name, failure ?? duration(middle), duration(high), megabytes(figures.mb), verdict(middle < 100)];
}

export function run(instances) {
  const caption = `${REFUSALS} refused clicks, each with its conflict and repairs. Target: under 100 ms at the median.`;
  return { tables: [table(caption, ['model', 'median', '95th percentile', 'memory', 'target'], instances.map(row))] };
}
