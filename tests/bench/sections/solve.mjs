// The whole `solve` process, beside `coomsuite solve`.

import { runCommand } from '../child.mjs';
import { duration, factor, megabytes, table, verdict } from '../figures.mjs';
import { benchmark, generated } from '../instances.mjs';
import { answerOf, peerSolve } from '../peer/runs.mjs';

const PEER_SECONDS = 60;

export const full = () => [
  benchmark('random-core/randomcore-100-150-2'),
  benchmark('city-bike-fleet/citybike-n150'),
  // The likely winner goes first, since its time is the other's limit.
  { ...benchmark('travel-bike-fleet/travelbike-15'), backEnds: ['flingo', 'clingo'] },
  benchmark('restaurant/restaurant-500_user-input-2000'),
  benchmark('box/box-s100_user-input-400'),
];
export const quick = () => [generated.tables(20), generated.fleet(30), generated.restaurant(20)];

function row({ name, ours, theirs }) {
  const ratio = ours.failure || (theirs?.failure && !theirs.late) ? Number.NaN : theirs?.ms / ours.ms;
  const allowance = Math.max(100, (theirs?.figures.mb ?? 0) / 4);
  return [
    name,
    ours.failure ?? duration(ours.ms),
    theirs ? (theirs.failure ?? `${duration(theirs.ms)} (${theirs.backEnd})`) : '–',
    (theirs?.late && ratio ? 'over ' : '') + factor(ratio),
    theirs ? verdict(ratio >= 20) : '–',
    megabytes(ours.figures.mb),
    megabytes(theirs?.figures.mb),
    theirs ? verdict(ours.figures.mb <= allowance) : '–',
  ];
}

function errorsOf({ name, ours, theirs }) {
  if (ours.failure) return [`${name}: ${ours.failure}`];
  const agrees = !theirs || theirs.failure || answerOf(theirs.stdout) === answerOf(ours.stdout);
  return agrees ? [] : [`${name}: coomkit says ${answerOf(ours.stdout)}, coomsuite ${answerOf(theirs.stdout)}`];
}

export function run(instances, peer) {
  const results = instances.map(({ backEnds = ['clingo', 'flingo'], ...instance }) => ({
    name: instance.name,
    ours: runCommand('solve', instance, { statuses: [0, 1] }),
    theirs: peer && peerSolve(peer, instance, backEnds, PEER_SECONDS),
  }));
  const caption =
    "The whole solve process. Target: 20 times the speed of the peer's faster back end, in a quarter of its memory or 100 MB.";
  const head = ['instance', 'coomkit', 'coomsuite', 'ratio', 'target', 'coomkit memory', 'coomsuite memory', 'target'];
  return { tables: [table(caption, head, results.map(row))], errors: results.flatMap(errorsOf) };
}
