// Exact counts.

import { runProbe } from '../child.mjs';
import { duration, megabytes, table } from '../figures.mjs';
import { automotive, busybox, generated, megane, renault } from '../instances.mjs';

export const full = () => [renault, megane, busybox, automotive];
export const quick = () => [generated.features(100), generated.tables(20), generated.fleet(20)];

function row(instance) {
  const { figures, failure } = runProbe('count', { instance }, 30);
  if (failure) return [instance.name, '–', failure, '–'];
  const { count, ms, mb } = figures;
  const size = count.length > 15 ? `${count.length} digits` : Number(count).toLocaleString('en');
  return [instance.name, size, duration(ms), megabytes(mb)];
}

export function run(instances) {
  const head = ['model', 'configurations', 'time', 'memory'];
  return { tables: [table('Text to exact count.', head, instances.map(row))] };
}
