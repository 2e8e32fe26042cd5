// Many clicks, each undone later, on one configuration. Reports the memory held at even intervals.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { click, seededClicks } from './buyer.mjs';
import { readTask, report } from './channel.mjs';
import { engineBytes } from './engine.mjs';
import { open } from './open.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const { instance, marks } = await readTask();
const configuration = await open(instance);
const held = [];
let made = 0;
for (const step of seededClicks(configuration)) {
  click(configuration, step);
  made += 1;
  if (!marks.includes(made)) continue;
  collectGarbage();
  held.push(((await engineBytes()) + process.memoryUsage().heapUsed) / 2 ** 20);
  report({ held });
  if (held.length === marks.length) break;
}
