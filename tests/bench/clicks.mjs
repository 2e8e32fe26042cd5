// Times the wasm build as a page uses it: from a model's bytes to the first view, and then seeded clicks.
// A click is `set` and `view`. Arguments pick models by a part of their name.

import { basename } from 'node:path';
import { load } from 'coomkit';
import { corpusFiles, readCorpus, skip } from '../corpus.mjs';

const CLICKS = 100;
/** A buyer starts again after this many, so that most clicks meet a product that is still wide open. */
const CLICKS_PER_BUYER = 25;

/** Park and Miller's minimal standard generator. */
function seededPicker() {
  let state = 20_240_229;
  return (items) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length];
  };
}

function timeClicks(configuration) {
  const pick = seededPicker();
  const times = [];
  for (let made = 0; times.length < CLICKS; ) {
    const open = configuration.view().fields.filter(({ decided, available }) => !decided && available.length > 1);
    if (open.length === 0 && made === 0) break;
    if (open.length === 0 || made === CLICKS_PER_BUYER) {
      for (; made > 0; made -= 1) configuration.undo();
      continue;
    }
    const { path, available } = pick(open);
    const value = pick(available);
    const start = performance.now();
    const { ok } = configuration.set(path, value);
    configuration.view();
    times.push(performance.now() - start);
    if (!ok) throw new Error(`${path} = ${value} was offered and then refused`);
    made += 1;
  }
  return times.sort((one, other) => one - other);
}

function printRow(name, ...cells) {
  console.log(name.padEnd(22) + cells.map((cell) => String(cell).padStart(16)).join(''));
}

const wanted = process.argv.slice(2);
if (skip) console.log(`skipped, ${skip}`);
else printRow('model', 'fields', 'first view, ms', 'median, ms', '95th, ms');

// Starting the engine is no part of the first model's time.
await load('product {}');
for (const path of corpusFiles(/^industrial\/.*\.coom$/)) {
  if (wanted.length > 0 && !wanted.some((part) => path.includes(part))) continue;
  const source = readCorpus(path);
  const start = performance.now();
  const model = await load(source, { name: basename(path) });
  const configuration = model.configure();
  const { fields } = configuration.view();
  const firstView = performance.now() - start;
  const times = timeClicks(configuration);
  const percentile = (share) => times[Math.ceil(share * times.length) - 1]?.toFixed(1) ?? '-';
  printRow(basename(path), fields.length, firstView.toFixed(0), percentile(0.5), percentile(0.95));
  configuration.dispose();
  model.dispose();
}
