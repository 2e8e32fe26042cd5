// The whole `choices` process on coomsuite's harder examples.

import { runCommand } from '../child.mjs';
import { duration, megabytes, table } from '../figures.mjs';
import { fromCorpus, generated } from '../instances.mjs';

const example = (name, folder = '') => fromCorpus(name, `suite-examples/${folder}${name}.coom`);

export const full = () => [
  ...['pc', 'box', 'metro', 'olympic-bus'].map((name) => example(name)),
  example('travel-bike', 'bike/'),
];
export const quick = () => [generated.fleet(50), generated.restaurant(20)];

function row(instance) {
  const { ms, figures, stdout, failure } = runCommand('choices', instance, { seconds: 20, statuses: [0, 3] });
  if (failure) return [instance.name, failure, '–', '–'];
  return [instance.name, duration(ms), megabytes(figures.mb), stdout.match(/\(or fewer\)/g)?.length ?? 0];
}

export function run(instances) {
  const head = ['model', 'time', 'memory', 'fields not exact'];
  return { tables: [table('The whole choices process.', head, instances.map(row))] };
}
