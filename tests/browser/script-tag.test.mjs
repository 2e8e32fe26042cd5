// The built package from a plain script tag, with no bundler and no import map.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { browse } from './chromium.mjs';

const site = await browse(fileURLToPath(new URL('../..', import.meta.url)));
after(() => site.close());

test('the element loads its src, and tells of a change', async (context) => {
  const page = await site.open(context, 'tests/browser/script-tag.html');
  const changed = await page.evaluateHandle(() => ({
    view: new Promise((resolve) => addEventListener('coom-change', ({ target }) => resolve(target.view))),
  }));
  await page.getByRole('button', { name: 'Green' }).click();
  assert.equal((await changed.evaluate(({ view }) => view)).fields[0].value, 'Green');
});

test('the API runs on the main thread', async (context) => {
  const page = await site.open(context, 'tests/browser/script-tag.html');
  const available = await page.evaluate(async () => {
    const { load } = await import('/dist/index.js');
    const model = await load('product { Bool on }\nbehavior { require on }');
    return model.configure().field('on').available;
  });
  assert.deepEqual(available, [true]);
});
