// From a model's text to its first view, and then seeded clicks.

import { click, seededClicks } from './buyer.mjs';
import { readTask, report } from './channel.mjs';
import { startEngineClock } from './engine.mjs';
import { open } from './open.mjs';

const { instance, clicks, record } = await readTask();
const engineClock = startEngineClock();

/** A decided field is left out: it offers what it can be switched to, which clingo is not asked. */
function offers({ fields }) {
  const undecided = fields.filter(({ decided, options }) => !decided && options?.length > 0);
  return Object.fromEntries(undecided.map(({ path, available }) => [path, available]));
}

const start = performance.now();
const configuration = await open(instance);
const first = configuration.view();
report({ firstView: performance.now() - start, fields: first.fields.length });

const figures = { times: [], engineTimes: [], steps: [] };
const views = [first];
for (const step of seededClicks(configuration)) {
  const before = engineClock();
  figures.times.push(click(configuration, step));
  figures.engineTimes.push(engineClock() - before);
  figures.steps.push(step);
  if (record) views.push(configuration.view());
  if (figures.times.length === clicks) break;
}
report(record ? { ...figures, offers: views.map(offers) } : figures);
