// What leaves the element and what comes back: links, reloads, new versions of a model, files and forms.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { load } from 'coomkit';
import { readExample } from '../examples.mjs';
import { BIKE, button, decisions, element, field, openShop, press, settled, VAN } from './shop.mjs';

const shop = await openShop();
after(() => shop.close());

const lamp = (colours) => `product { Color color; Bool dimmer }\nenumeration Color { ${colours} }`;
const reload = (page) => page.reload().then(() => settled(page));

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await file.path(), 'utf8');
}

test('a link carries the decisions, and without persist nothing is kept', async (context) => {
  const page = await shop.show(context, element(BIKE), { permissions: ['clipboard-read', 'clipboard-write'] });
  await press(page, 'Green');
  await press(page, 'Add training wheels');
  await press(page, 'Summary');
  await press(page, 'Copy link');
  await page.getByText('The link is copied.').waitFor();
  assert.deepEqual(await page.evaluate(() => [location.hash, localStorage.length]), ['', 0]);
  const friend = await shop.visit(context, await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(await decisions(friend), ['color=Green', 'trainingWheels=true']);
});

test('with persist, the address and storage each bring back decisions and suggestions', async (context) => {
  const page = await shop.show(context, element(`${BIKE} persist`));
  const bare = page.url();
  await press(page, 'Blue');
  await press(page, 'Complete for me');
  const friend = await shop.visit(context, page.url());
  await page.goto(bare);
  await reload(page);
  for (const each of [page, friend]) {
    assert.deepEqual(await decisions(each), ['color=Blue']);
    assert.equal(await field(each, 'frontWheel.size').getAttribute('data-origin'), 'completed');
  }
  await press(page, 'Start over');
  assert.deepEqual(await page.evaluate(() => [location.hash, localStorage.length]), ['', 0]);
});

test('a link of version 1 opens, also in a page that is open, and a damaged one is reported', async (context) => {
  const page = await shop.show(context, element(`${BIKE} persist`));
  await page.evaluate(() => location.assign('#top&coom=1.W251bGwsWyJjb2xvciIsIlJlZCJdXQ'));
  await field(page, 'color').and(page.locator('[data-origin=user]')).waitFor();
  assert.deepEqual(await decisions(page), ['color=Red']);
  assert.match(page.url(), /#top&coom=/);
  const other = await shop.visit(context, page.url().slice(0, -5));
  assert.match(await other.getByRole('alert').innerText(), /could not be read/);
});

test('what a changed model drops is reported until the buyer has seen it', async (context) => {
  shop.files.set('/lamp.coom', lamp('Red Blue'));
  const page = await shop.show(context, element('src="/lamp.coom" persist'));
  await press(page, 'Red');
  await press(page, 'Yes');
  shop.files.set('/lamp.coom', lamp('Green Blue'));
  for (const _ of [1, 2]) {
    await reload(page);
    assert.match(await page.getByRole('alert').innerText(), /could not be kept.*Color: Red/s);
  }
  await press(page, 'Close');
  await reload(page);
  assert.equal(await page.getByRole('alert').count(), 0);
  assert.deepEqual(await decisions(page), ['dimmer=true']);
});

test('keepDecisions keeps the last good product, and the latest opening wins', async (context) => {
  const page = await shop.show(context, element(BIKE));
  const open = (...sources) =>
    page.locator('coom-configurator').evaluate(async (it, texts) => {
      const errors = [];
      it.addEventListener('coom-error', ({ detail }) => errors.push(detail.kind));
      await Promise.all(texts.map((text) => it.open(text, { name: 'lamp.coom', keepDecisions: true })));
      return errors;
    }, sources);
  await open(lamp('Red Blue'));
  await press(page, 'Red');
  const row = await field(page, 'color').elementHandle();
  assert.deepEqual(await open('product {'), ['input']);
  assert.deepEqual(await decisions(page), ['color=Red']);
  await open(lamp('Red Pink'), lamp('Green Blue'));
  assert.match(await page.getByRole('alert').innerText(), /Color: Red/);
  await open(lamp('Red Green'));
  assert.deepEqual(await decisions(page), ['color=Red']);
  assert.ok(await row.evaluate((it) => it.isConnected));
});

test('a faulty model shows the place of the fault', async (context) => {
  shop.files.set('/typo.model', 'product {\n  Colour color\n}');
  const page = await shop.show(context, element('src="/typo.model"'));
  assert.match(await page.getByRole('alert').innerText(), /typo\.model, line 2, column 3/);
});

test('the bill counts equal parts together, as JSON, as CSV and on paper', async (context) => {
  const presentation = {
    version: 1,
    currency: 'EUR',
    price: 'price',
    surcharge: 'price',
    fields: { top: { label: '=1+1', options: { Bamboo: { label: '@A1, "so"' } } } },
  };
  shop.files.set('/desk.json', JSON.stringify(presentation));
  const page = await shop.show(context, element('src="/examples/standing-desk.coom" presentation="/desk.json"'));
  await page.locator('coom-configurator').evaluate((it) => {
    const values = { width: 120, top: 'Bamboo', frame: 'SingleMotor', memoryKeypad: true };
    const arms = { 'monitorArm[0].screen': 'Large', 'monitorArm[1].screen': 'Large' };
    const decisions = Object.entries({ ...values, ...arms }).map(([path, value]) => ({ path, action: 'set', value }));
    return it.restore({ ...it.save(), decisions });
  });
  await press(page, 'Summary');

  const bill = JSON.parse(await download(page, 'Download JSON'));
  assert.deepEqual([bill.complete, bill.price.value, bill.saved.decisions.length], [true, 700, 6]);
  const csv = (await download(page, 'Download CSV')).split('\r\n');
  assert.ok(csv.includes(`"","'=1+1","'@A1, ""so""","",1,`), csv.join('\n'));
  assert.ok(csv.includes('"","Monitor arm › Screen","Large","",2,70'));
  assert.ok(csv.includes('"","Price",700,"EUR",,'));

  await button(page, 'Print').click();
  assert.match(await page.frameLocator('iframe').locator('body').textContent(), /€700.*2 × Monitor arm/s);
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  await page.emulateMedia({ media: 'print' });
  assert.deepEqual([await page.locator('.paper').isVisible(), await page.locator('.form').isVisible()], [true, false]);
});

test("a server that restores the decisions has the element's bill", async (context) => {
  const presentation = JSON.parse(readExample('camper-van/camper-van.presentation.json'));
  const model = await load(readExample('camper-van/camper-van.coom'), { name: 'camper-van.coom' });
  const page = await shop.show(context, element(VAN));
  await press(page, 'Electric');
  const shown = JSON.parse(await page.locator('coom-configurator').evaluate((it) => JSON.stringify(it.bill)));
  assert.ok(shown.lines.length > 10);
  assert.deepEqual(JSON.parse(JSON.stringify(model.restore(shown.saved).bill({ presentation }))), shown);
});

test('the STEP file has the product on the screen, once that is complete', async (context) => {
  const page = await shop.show(context, element(BIKE));
  await page.locator('coom-configurator').evaluate((it) => {
    return it.restore({ ...it.save(), decisions: [{ path: 'color', action: 'set', value: 'Yellow' }] });
  });
  await press(page, 'Summary');
  assert.equal(await button(page, 'Download STEP').isDisabled(), true);
  await page.getByRole('dialog').locator('.message button').click();

  const file = await download(page, 'Download STEP');
  const { lines } = JSON.parse(await download(page, 'Download JSON'));
  const size = lines.find(({ path }) => path === 'frontWheel.size').value;
  const items = Array.from(file.matchAll(/DESCRIPTIVE_REPRESENTATION_ITEM\((.*)\)/g), (match) => match[1]);
  assert.deepEqual(items, [`'size','${size}'`, "'color','Yellow'"]);
  assert.equal(file.match(/NEXT_ASSEMBLY/g).length, 2);
});

test('in a form it has the bill as its value, can be required, and is reset', async (context) => {
  const page = await shop.show(context, `<form>${element(`${BIKE} name="bike" required`)}</form>`);
  const state = () =>
    page
      .locator('form')
      .evaluate((form) => [form.checkValidity(), JSON.parse(new FormData(form).get('bike')).complete]);
  await press(page, 'Red');
  assert.deepEqual(await state(), [false, false]);
  await press(page, 'Complete for me');
  assert.deepEqual(await state(), [true, true]);
  await page.locator('form').evaluate((form) => form.reset());
  await settled(page);
  assert.deepEqual(await decisions(page), []);
});
