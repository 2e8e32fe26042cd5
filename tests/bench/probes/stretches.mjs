// The longest stretch between two readings of the clock, for each kind of call. The engine reads it by `performance.now`.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load } from 'coomkit';
import { readTask, report } from './channel.mjs';

const { instance, timeLimit } = await readTask();
await load('product {}');

const now = performance.now.bind(performance);
let [last, longest] = [0, 0];
performance.now = () => {
  const time = now();
  [last, longest] = [time, Math.max(longest, time - last)];
  return time;
};

const stretches = {};

/** The stretches from the start of a call to its first reading, and from its last reading to its end, count too. */
async function timed(kind, call) {
  [last, longest] = [now(), 0];
  try {
    return await call();
  } catch (error) {
    if (error.kind !== 'limit') throw error;
  } finally {
    performance.now();
    stretches[kind] = Math.max(stretches[kind] ?? 0, longest);
  }
}

const source = readFileSync(instance.model);
const model = await timed('load', () => load(source, { name: basename(instance.model), timeLimit: 60 }));
const product = model.configure({ timeLimit });
let view = await timed('view', () => product.view());
for (let click = 1; click <= 3; click++) {
  const open = view.fields.filter(({ available, decided }) => available.length > 1 && !decided);
  const field = open[(7 * click) % open.length];
  if (field) await timed('set', () => product.set(field.path, field.available.at(-1)));
  view = await timed('view', () => product.view());
}
const narrowed = view.fields.find(({ available, options }) => available.length < options.length);
const blocked = narrowed?.options.find((option) => !narrowed.available.includes(option));
if (narrowed) await timed('refusal', () => product.set(narrowed.path, blocked));
await timed('complete', () => product.complete());
await timed('count', () => product.count({ timeLimit: timeLimit / 4 }));
report({ stretches });
