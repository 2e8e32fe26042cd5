// The element on industrial models. `tests/bench/page.mjs` measures how long it takes.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { readCorpus, skip } from '../corpus.mjs';
import { decisions, element, field, openShop, press, settled } from './shop.mjs';

const shop = await openShop();
after(() => shop.close());

function show(context, name) {
  shop.files.set(`/${name}`, readCorpus(`industrial/${name}`));
  return shop.show(context, element(`src="/${name}"`));
}

test('Linux, with 6,467 fields, scrolls, searches and takes clicks', { skip }, async (context) => {
  const page = await show(context, 'linux.coom');
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight / 2));
  await page.locator('[data-path^=f32]').first().waitFor();
  assert.ok((await page.locator('.row').count()) < 200);
  await page.getByRole('searchbox').fill('f646');
  await field(page, 'f646').waitFor();
  await page.locator('.row:not([data-origin]) .option').first().click();
  await settled(page);
  assert.equal((await decisions(page)).length, 1);
});

test('Renault medium is configured to the end, and never refuses an offered option', { skip }, async (context) => {
  const page = await show(context, 'renault-medium.coom');
  const open = page.locator('.row:not([data-origin])').first();
  while ((await page.locator('.overview [role=status]').innerText()) !== 'Complete') {
    if ((await open.locator('.unfold').count()) > 0) await press(open, 'Choose…');
    await open.locator('.option[aria-disabled=false]').last().click();
    await settled(page);
    assert.equal(await page.getByRole('dialog').count(), 0);
  }
});
