// The same buyer's clicks at the start of a long session and at its end, with other buyers' clicks in between.

import { click, seededClicks } from './buyer.mjs';
import { readTask, report } from './channel.mjs';
import { open } from './open.mjs';

const { instance, clicks } = await readTask();

/** Plays the first buyer, and others until the first one's clicks would make up `length`. Then it repeats those. */
async function play(length) {
  const configuration = await open(instance);
  const standing = configuration.decisions().length;
  const made = [];
  let buyer;
  for (const step of seededClicks(configuration)) {
    if (step.isFirst && made.length > 0) buyer ??= [...made];
    if (made.length + buyer?.length >= length) break;
    made.push({ ...step, ms: click(configuration, step) });
  }
  while (configuration.decisions().length > standing) configuration.undo();
  configuration.view();
  return { early: buyer.map(({ ms }) => ms), late: buyer.map((step) => click(configuration, step)) };
}

// Code that is not yet optimised would slow the early clicks, and hide any growth. Each play has a model of its own.
await play(clicks / 2);
report(await play(clicks));
