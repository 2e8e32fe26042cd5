// What the first release kept in links and in the browser still opens.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { DECISIONS, released } from '../released.mjs';
import { decisions, element, field, openShop, settled } from './shop.mjs';
import { choose, editor, idle, visit } from './workbench.mjs';

const shop = await openShop();
after(() => shop.close());

test('a link, a stored token and a presentation, all of version 1', async (context) => {
  const kept = JSON.parse(released('browser.json'));
  for (const name of ['lamp.coom', 'presentation.json']) shop.files.set(`/${name}`, released(name));
  const first = await shop.show(context, element('src="/lamp.coom" presentation="/presentation.json" persist'));
  assert.match(await field(first, 'colour').innerText(), /Shade/);

  // The key in storage names the page, so the page is served again under the name that it had.
  shop.files.set(kept.path, shop.files.get(new URL(first.url()).pathname));
  const address = new URL(kept.path, first.url()).href;
  assert.deepEqual(await decisions(await shop.visit(context, address + kept.hash)), DECISIONS);

  const page = await shop.visit(context, address);
  await page.evaluate((stored) => void Object.assign(localStorage, stored), kept.localStorage);
  await page.reload();
  await settled(page);
  assert.deepEqual(await decisions(page), DECISIONS);
});

test('a draft of version 1', async (context) => {
  const page = await visit(context);
  const store = (draft) =>
    new Promise((resolve) => {
      indexedDB.open('coomkit-workbench').onsuccess = ({ target }) => {
        const transaction = target.result.transaction('drafts', 'readwrite');
        transaction.objectStore('drafts').put(draft);
        transaction.oncomplete = () => resolve();
      };
    });
  await page.evaluate(store, JSON.parse(released('draft.json')));
  await page.reload();
  await idle(page);
  await choose(page, 'Lamp');
  assert.equal((await editor(page).innerText()).trim(), released('lamp.coom').trim());
});
