// From a model's text to the exact number of its configurations.

import { readTask, report } from './channel.mjs';
import { open } from './open.mjs';

const { instance } = await readTask();
const start = performance.now();
const count = (await open(instance)).count();
report({ ms: performance.now() - start, count: String(count) });
