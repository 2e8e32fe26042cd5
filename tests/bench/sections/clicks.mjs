// Clicks on the largest models.

import { runProbe } from '../child.mjs';
import { duration, median, megabytes, percentile, table, verdict } from '../figures.mjs';
import { benchmark, generated, linux, megane } from '../instances.mjs';

const CLICKS = 100;

export const full = () => [linux, megane, benchmark('city-bike-fleet/citybike-n150')];
export const quick = () => [generated.features(2000), generated.tables(100), generated.fleet(150)];

function row(instance) {
  const { figures, failure } = runProbe('clicks', { instance, clicks: CLICKS });
  const [middle, high] = [median(figures.times), percentile(figures.times, 0.95)];
  return [
    instance.name,
    figures.fields?.toLocaleString('en'),
    duration(figures.firstView),
    failure ?? duration(middle),
    duration(high),
    megabytes(figures.mb),
    verdict(middle <= 16 && high <= 100),
  ];
}

export function run(instances) {
  const caption = `${CLICKS} clicks. Target: 16 ms at the median and 100 ms at the 95th percentile.`;
  const head = ['model', 'fields', 'first view', 'median', '95th percentile', 'memory', 'target'];
  return { tables: [table(caption, head, instances.map(row))] };
}
