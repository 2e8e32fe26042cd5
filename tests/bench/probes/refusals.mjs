// After each seeded click, a click on a value that the decisions have ruled out.

import { seededPicker } from '../random.mjs';
import { click, seededClicks } from './buyer.mjs';
import { readTask, report } from './channel.mjs';
import { open } from './open.mjs';

const { instance, refusals } = await readTask();
const configuration = await open(instance);
const atFirst = new Map(configuration.view().fields.map(({ path, available }) => [path, available ?? []]));
const pick = seededPicker();

function ruledOut({ path, decided, available }) {
  const values = decided ? [] : atFirst.get(path).filter((value) => !available.includes(value));
  return values.map((value) => ({ path, value }));
}

const times = [];
for (const step of seededClicks(configuration)) {
  click(configuration, step);
  const candidates = configuration.view().fields.flatMap(ruledOut);
  if (candidates.length === 0) continue;
  const { path, value } = pick(candidates);
  const start = performance.now();
  const { conflict, repairs } = configuration.set(path, value);
  times.push(performance.now() - start);
  if (!conflict || !repairs.length) throw new Error(`${path} = ${value} was not refused with a conflict and a repair`);
  if (times.length === refusals) break;
}
report({ times });
