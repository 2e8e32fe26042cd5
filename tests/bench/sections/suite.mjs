// Every instance of coomsuite's benchmarks. A family shares a process, so its peak memory bounds each instance's.

import { corpusFiles } from '../../corpus.mjs';
import { runProbe } from '../child.mjs';
import { duration, median, megabytes, table, verdict } from '../figures.mjs';
import { benchmark, generated } from '../instances.mjs';

/** A family's process is stopped after this long, and what it has not reached counts as undecided. */
const FAMILY_SECONDS = 120;
const DECIDED = ['possible', 'impossible'];

/** Only random-core has published verdicts. */
function expectedStatus(path) {
  if (path.startsWith('random-core/')) return path.endsWith('-2') ? 'possible' : 'impossible';
}

export function full() {
  const paths = corpusFiles(/^suite-benchmarks\/.*\.coom$/).map((file) => file.replace(/^.*?\/|\.coom$/g, ''));
  const alone = paths.filter((path) => !paths.some((other) => other.startsWith(`${path}_user-input-`)));
  const familyOf = (path) => path.split('/')[0];
  return [...new Set(alone.map(familyOf))].map((name) => ({
    name,
    timeLimit: name === 'racks' ? 60 : 10,
    instances: alone
      .filter((path) => familyOf(path) === name)
      .sort((one, other) => one.localeCompare(other, 'en', { numeric: true }))
      .map((path) => ({ ...benchmark(path), expected: expectedStatus(path) })),
  }));
}

export const quick = () =>
  Object.entries(generated).map(([name, make]) => ({
    name,
    timeLimit: 10,
    instances: [20, 50, 100].map((size) => ({ ...make(size), expected: 'possible' })),
  }));

function measure({ name, timeLimit, instances }) {
  const { reports, figures, failure, late } = runProbe('decide', { instances, timeLimit }, FAMILY_SECONDS);
  const reached = reports.filter(({ status }) => status).map((report, index) => ({ ...instances[index], ...report }));
  const isWrong = ({ status, expected }) => status !== 'unknown' && !(expected ? [expected] : DECIDED).includes(status);
  const decided = reached.filter((one) => DECIDED.includes(one.status) && !isWrong(one) && one.ms <= 1000 * timeLimit);
  for (const one of reached)
    if (!decided.includes(one)) console.error(`${one.name}: ${one.status}, ${duration(one.ms)}`);
  const [slowest] = reached.toSorted((one, other) => other.ms - one.ms);
  const unreached = instances.length - reached.length;
  const row = [
    name,
    `${decided.length} of ${instances.length}${unreached > 0 ? ` (${unreached} not reached)` : ''}`,
    decided.filter(({ status }) => status === 'impossible').length,
    duration(median(reached.map(({ ms }) => ms))),
    slowest && `${duration(slowest.ms)} (${slowest.name})`,
    megabytes(figures.mb),
    verdict(decided.length === instances.length && figures.mb <= 1024),
  ];
  const errors = reached.filter(isWrong).map((one) => `${one.name}: ${one.status}`);
  return { row, errors: failure && !late ? [...errors, `${name}: ${failure}`] : errors };
}

export function run(families) {
  const results = families.map(measure);
  const caption = 'Text to a checked solution, or the proof that there is none. Target: 10 s (racks: 60 s) and 1 GB.';
  const head = ['family', 'decided in time', 'impossible', 'median', 'slowest', 'memory', 'target'];
  const rows = results.map(({ row }) => row);
  return { tables: [table(caption, head, rows)], errors: results.flatMap(({ errors }) => errors) };
}
