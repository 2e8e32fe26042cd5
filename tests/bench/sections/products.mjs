// Buyers' sessions on products with prices, and one view of some of them beside CP-SAT.

import { runProbe } from '../child.mjs';
import { duration, factor, median, megabytes, table, verdict } from '../figures.mjs';
import { cpSatDifferences, cpSatView, hasCpSatModel } from '../peer/cp-sat.mjs';
import { corpusSessions, generatedSession } from '../sessions.mjs';

/** In milliseconds. The count that the element starts in a pause is under way by then. */
const PAUSE = 400;
const SECONDS_PER_CALL = 5;
const MOST_MEGABYTES = 300;

export const full = corpusSessions;
export const quick = () => [generatedSession(8, 5000)];

function play(session, peer) {
  const budgetStep = session.steps.findIndex(({ set }) => set?.[0] === 'budget');
  const recordedStep = peer && hasCpSatModel(session) ? budgetStep : undefined;
  const task = { session, pause: PAUSE, timeLimit: SECONDS_PER_CALL, recordedStep };
  const { reports, figures, failure, late } = runProbe('session', task);
  const played = reports.filter((report) => report.faults);
  const faults = played.flatMap(({ faults }, step) => faults.map((fault) => ({ step, ...fault })));
  const crash = late ? undefined : failure;
  return { session, figures, crash, faults, recordedStep, times: played.map(({ ms }) => ms) };
}

function row({ session: { name, steps, target }, figures, faults, times }) {
  const [first, ...clicks] = times;
  const measured = { first, median: median(clicks), slowest: Math.max(...clicks) };
  const loose = new Set(faults.filter(({ isLoose }) => isLoose).map(({ path }) => path));
  const isFast = Object.keys(measured).every((figure) => measured[figure] <= target[figure]);
  return [
    name,
    `${times.length} of ${steps.length}`,
    ...Object.keys(measured).map((figure) => `${duration(measured[figure])} (${duration(target[figure])})`),
    megabytes(figures.mb),
    loose.size,
    verdict(isFast && times.length === steps.length && faults.length === 0 && figures.mb < MOST_MEGABYTES),
  ];
}

function errorsOf({ session, crash, faults }) {
  const wrong = faults.filter(({ isLoose }) => !isLoose).slice(0, 3);
  const errors = wrong.map(({ step, path, text }) => `${session.name}, step ${step}, ${path}: ${text}`);
  return crash ? [`${session.name}: ${crash}`, ...errors] : errors;
}

function besideCpSat({ session, figures: { fields }, recordedStep, times }, peer) {
  const { figures, failure } = cpSatView(peer, session, recordedStep);
  const ours = times[recordedStep];
  const different = fields && !failure ? cpSatDifferences(fields, session.price, figures) : undefined;
  const same = different ? (different.length === 0 ? 'yes' : '**no**') : '–';
  const errors = failure ? [`nothing was compared with CP-SAT: ${failure}`] : (different ?? []).slice(0, 3);
  return {
    row: [session.name, duration(ours), failure ?? duration(figures.ms), factor(figures.ms / ours), same],
    errors: errors.map((error) => `${session.name}: ${error}`),
  };
}

export function run(sessions, peer) {
  const results = sessions.map((session) => play(session, peer));
  const compared = results.filter(({ recordedStep }) => recordedStep > 0).map((result) => besideCpSat(result, peer));
  const tables = [
    table(
      `Buyers' sessions, through the worker and the lean edition. Target: the times in brackets, under ${MOST_MEGABYTES} MB and no loose field.`,
      ['product', 'steps', 'first view', 'median click', 'slowest click', 'memory', 'loose fields', 'target'],
      results.map(row),
    ),
  ];
  if (compared.length > 0) {
    const caption = `The view after the budget is typed, beside CP-SAT with one worker (${peer.versions}).`;
    const rows = compared.map(({ row }) => row);
    tables.push(table(caption, ['product', 'coomkit', 'CP-SAT', 'ratio', 'same answers'], rows));
  }
  return { tables, errors: [...results.flatMap(errorsOf), ...compared.flatMap(({ errors }) => errors)] };
}
