// Plays a buyer's session with the calls that `web/element/session.ts` makes: through a worker, on the lean edition.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { load } from 'coomkit/worker';
import { faultsOf } from './answers.mjs';
import { readTask, report } from './channel.mjs';

/** The element starts to count so many milliseconds into a pause, and cancels that at the next click. */
const COUNT_DELAY = 250;

const { session, pause, timeLimit, recordedStep } = await readTask();

async function open() {
  const model = await load(readFileSync(session.model), { name: basename(session.model), timeLimit });
  await model.outline();
  return model.configure({ timeLimit });
}

async function act(configuration, { set, add, exclude, unset }) {
  await configuration.decisions();
  // The element passes a typed number on as text.
  if (set) return configuration.set(set[0], typeof set[1] === 'number' ? String(set[1]) : set[1]);
  if (add) return configuration.add(add);
  if (exclude) return configuration.exclude(exclude);
  return { ok: unset ? await configuration.unset(unset) : true };
}

/** Resolves at the moment of the next click, whether or not the worker has stopped counting. */
async function linger(configuration) {
  await sleep(COUNT_DELAY);
  const clicking = new AbortController();
  configuration.count({ signal: clicking.signal }).catch(() => {});
  await sleep(pause - COUNT_DELAY);
  clicking.abort();
}

let configuration;
for (const [at, step] of session.steps.entries()) {
  if (configuration) await linger(configuration);
  const start = performance.now();
  configuration ??= await open();
  const outcome = await act(configuration, step);
  await configuration.decisions();
  const view = await configuration.view();
  const ms = performance.now() - start;

  const unknown = [outcome, view].find(({ status }) => status === 'unknown');
  if (unknown) {
    report({ limit: unknown.limit });
    break;
  }
  if (outcome.ok === Boolean(step.refused)) {
    report({ ms, faults: [{ path: 'the action', text: `it is ${outcome.ok ? 'taken' : 'refused'}` }] });
    break;
  }
  const listed = new Map(view.fields.map((field) => [field.path, field]));
  report({ ms, faults: await faultsOf(step, session.price, (path) => listed.get(path) ?? configuration.field(path)) });
  if (at === recordedStep) report({ fields: view.fields });
}
