// The peer's runs, and the translation between its atoms and coomkit's views.

import { nearby, runChild } from '../child.mjs';

export const runScript = ({ python }, name, parameters, options) =>
  runChild(python, ['-B', nearby(`peer/${name}.py`), ...parameters], options);

const peerPath = (path) => ['root', ...path.split('.').map((step) => step.replace(/(?<!\])$/, '[0]'))].join('.');
const peerValue = (value) => (typeof value === 'boolean' ? (value ? 'True' : 'False') : value);

/** Repeats coomkit's clicks. Leaves the facts and the encoding in the file `program`. */
export function peerClicks(peer, { model }, clicks, program) {
  let decisions = [];
  const steps = clicks.map(({ path, value, isFirst }) => {
    decisions = [...(isFirst ? [] : decisions), [peerPath(path), peerValue(value)]];
    return decisions;
  });
  return runScript(peer, 'clicks', [], { seconds: 240, input: JSON.stringify({ model, steps, program }) });
}

/** The fields whose available values are not the peer's brave consequences, in words. */
export function differences(offers, peerOffers) {
  return offers.flatMap((fields, step) => {
    const brave = new Map();
    for (const [path, value] of peerOffers[step]) brave.set(path, [...(brave.get(path) ?? []), value]);
    return Object.entries(fields).flatMap(([path, available]) => {
      const ours = available.map(peerValue).sort().join();
      const theirs = (brave.get(peerPath(path)) ?? []).sort().join();
      return ours === theirs ? [] : [`after ${step} clicks, ${path} has [${ours}], and [${theirs}] in clingo`];
    });
  });
}

export const answerOf = (stdout) => stdout.match(/^(UN)?SATISFIABLE$/m)?.[0];

/** The faster back end's run of `coomsuite solve`. Each is stopped once it is slower than an earlier one. */
export function peerSolve(peer, { model, input }, backEnds, seconds) {
  let best;
  let failed;
  for (const backEnd of backEnds) {
    const parameters = ['solve', model, ...(input ? ['-u', input] : []), '--solver', backEnd];
    const run = runScript(peer, 'command', parameters, { seconds: best ? best.ms / 1000 : seconds });
    if (!run.failure && answerOf(run.stdout)) best = best?.ms < run.ms ? best : { ...run, backEnd };
    else if (!failed?.late) failed = { ...run, failure: run.failure ?? 'no answer' };
  }
  return best ?? failed;
}
