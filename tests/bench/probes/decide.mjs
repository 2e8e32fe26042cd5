// From text to a first solution, or to the proof that there is none, for each instance in turn.
// The engine puts every solution to the checker, and throws if that objects.

import { peakMegabytes, readTask, report } from './channel.mjs';
import { open } from './open.mjs';

const { instances, timeLimit } = await readTask();

async function decide(instance) {
  const configuration = await open(instance, { timeLimit });
  try {
    return configuration.solutions({ limit: 1 }).status;
  } finally {
    configuration.dispose();
  }
}

for (const instance of instances) {
  const start = performance.now();
  const status = await decide(instance).catch((error) => (error.kind === 'limit' ? 'unknown' : error.message));
  report({ status, ms: performance.now() - start, mb: peakMegabytes() });
}
