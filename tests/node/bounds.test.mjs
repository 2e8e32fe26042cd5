// The greatest total under a budget is a subset-sum problem, which a view may leave open and `field` solves.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as direct from 'coomkit';
import * as worker from 'coomkit/worker';

const [BASE, BUDGET] = [500, 9_000_000];
const PRICES = Array.from({ length: 18 }, (_, at) => 1_000_003 + ((at * at * 7_919 + at * 104_729) % 499_979) * 2);
const each = (write, separator) => PRICES.map(write).join(separator);
const EXTRAS = `
product { ${each((_, at) => `Extra${at} extra${at}`, '; ')}; num 0-100000000 budget; num total }
${each((price, at) => `enumeration Extra${at} { attribute num price\n No = (0)\n Yes = (${price}) }`, '\n')}
behavior {
  imply total = ${BASE} + ${each((_, at) => `extra${at}.price`, ' + ')}
  require total <= budget
}`;

function greatestTotal() {
  let totals = [BASE];
  for (const price of PRICES) totals = totals.concat(totals.map((sum) => sum + price).filter((sum) => sum <= BUDGET));
  return totals.reduce((a, b) => Math.max(a, b));
}

for (const [name, { load }] of Object.entries({ direct, worker })) {
  test(`each bound says whether it is exact, and a field tries harder than a view: ${name}`, async (context) => {
    const model = await load(EXTRAS);
    context.after(() => model.dispose());
    const product = await model.configure();
    await product.set('budget', BUDGET);
    const greatest = greatestTotal();

    const viewed = (await product.view()).fields.find(({ path }) => path === 'total');
    assert.deepEqual([viewed.min, viewed.exact, viewed.minExact, viewed.maxExact], [BASE, false, true, false]);
    assert.ok(viewed.max >= greatest);

    const asked = await product.field('total');
    assert.deepEqual([asked.min, asked.max, asked.exact, asked.maxExact], [BASE, greatest, true, undefined]);
  });
}
