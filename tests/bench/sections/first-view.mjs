// The first view and a click, beside the peer and clingo-wasm. The two sides must offer the same values.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runProbe } from '../child.mjs';
import { duration, factor, geometricMean, median, megabytes, table, verdict } from '../figures.mjs';
import { automotive, benchmark, busybox, generated, renault } from '../instances.mjs';
import { differences, peerClicks } from '../peer/runs.mjs';
import { scratch } from '../scratch.mjs';

const CLICKS = 6;
const LEAST_RATIO = 10;
const CLINGO_WASM_SECONDS = 20;

export const full = () => [busybox, renault, automotive, benchmark('city-bike-fleet/citybike-n50')];
export const quick = () => [generated.features(200), generated.tables(20), generated.fleet(10)];

function measure(instance, peer) {
  const ours = runProbe('clicks', { instance, clicks: CLICKS, record: true });
  if (!peer || ours.failure) return { name: instance.name, ours };
  const program = join(scratch, `${instance.name}.lp`);
  const theirs = peerClicks(peer, instance, ours.figures.steps, program);
  const isReady = theirs.figures.firstView !== undefined && existsSync(program);
  const wasm = isReady ? runProbe('clingo-wasm', { program }, CLINGO_WASM_SECONDS) : undefined;
  const different = theirs.failure ? undefined : differences(ours.figures.offers, theirs.figures.offers);
  return { name: instance.name, ours, theirs, wasm, different };
}

/** Rows of times and ratios, and a last one for their mean. `more` gives a result's further cells. */
function compare(results, timeOf, leastMean, more) {
  const cell = (run) => (timeOf(run) === undefined ? (run?.failure ?? '–') : duration(timeOf(run)));
  const ratios = results.map(({ ours, theirs }) => timeOf(theirs) / timeOf(ours));
  const judged = (ratio, least) => [
    factor(ratio),
    results.some(({ theirs }) => theirs) ? verdict(ratio >= least) : '–',
  ];
  const rows = results.map((result, index) => [
    result.name,
    cell(result.ours),
    cell(result.theirs),
    ...judged(ratios[index], LEAST_RATIO),
    ...more(result),
  ]);
  return [...rows, ['Geometric mean', '', '', ...judged(geometricMean(ratios), leastMean)]];
}

function memoryAndWasm({ ours, theirs, wasm }) {
  const inWasm = wasm && (wasm.failure ?? `${duration(wasm.figures.ms)}, ${megabytes(wasm.figures.mb)}`);
  return [megabytes(ours.figures.mb), megabytes(theirs?.figures.mb), inWasm ?? '–'];
}

function errorsOf({ name, ours, theirs, different = [] }) {
  if (ours.failure) return [`${name}: ${ours.failure}`];
  if (theirs?.failure) return [`${name}: nothing was compared with coomsuite: ${theirs.failure}`];
  return different.slice(0, 3).map((difference) => `${name}: ${difference}`);
}

export function run(instances, peer) {
  const results = instances.map((instance) => measure(instance, peer));
  const head = ['model', 'coomkit', 'coomsuite', 'ratio', 'target'];
  const agreement = ({ different }) => [different ? (different.length === 0 ? 'yes' : '**no**') : '–'];
  return {
    tables: [
      table(
        `Text to first full view. Target: 100 times the peer's speed in the mean, and ${LEAST_RATIO} times on each.`,
        [...head, 'coomkit memory', 'coomsuite memory', 'clingo-wasm'],
        compare(results, (side) => side?.figures.firstView, 100, memoryAndWasm),
      ),
      table(
        `A click, median of the same ${CLICKS}. Target: 50 times the peer's speed in the mean, and ${LEAST_RATIO} times on each.`,
        [...head, 'same values'],
        compare(results, (side) => median(side?.figures.times), 50, agreement),
      ),
    ],
    errors: results.flatMap(errorsOf),
  };
}
