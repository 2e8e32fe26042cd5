// A buyer's session is `{ model, price, target, steps }`. Each step but the first has one action: `set`, `add`, `exclude`
// or `unset`. It is either `refused`, or has the `least` price, perhaps the `greatest`, and values that are `available`
// or `blocked`.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { corpus, corpusFiles } from '../corpus.mjs';
import { extras } from './priced-generators.mjs';
import { writeScratch } from './scratch.mjs';

export function corpusSessions() {
  return corpusFiles(/^products\/.*\.session\.json$/).map((path) => {
    const session = JSON.parse(readFileSync(join(corpus, path), 'utf8'));
    return { ...session, name: session.model.replace(/\.\w+$/, ''), model: join(corpus, dirname(path), session.model) };
  });
}

/** Independent extras, taken in turn. One is available for as long as the rest of the budget pays for it. */
export function generatedSession(size, budget) {
  const { model, prices } = extras(size, { independent: true });
  const steps = [{ least: 0 }, { set: ['budget', budget], least: 0 }];
  let least = 0;
  for (const [at, price] of prices.entries()) {
    const set = [`extra${at}`, 'Yes'];
    if (least + price > budget) {
      steps.push({ set, refused: true });
      continue;
    }
    least += price;
    const step = { set, least, available: {}, blocked: {} };
    for (let later = at + 1; later < size; later += 1) {
      step[least + prices[later] <= budget ? 'available' : 'blocked'][`extra${later}`] = ['Yes'];
    }
    steps.push(step);
  }
  const [name, target] = [`extras-${size}`, { first: 300, median: 16, slowest: 100 }];
  return { name, model: writeScratch(`${name}.model`, model), price: 'total', target, steps };
}
