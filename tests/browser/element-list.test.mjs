// The list for a large catalogue, and the labels and pictures that options take from their attributes.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { button, decisions, element, field, openShop, options, press, settled } from './shop.mjs';

const shop = await openShop();
after(() => shop.close());

const LOOKS = 'attribute string label\nattribute string description\nattribute string image';
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
shop.files.set('/range/pictures/a.svg', PICTURE);
shop.files.set('/pictures/a.svg', PICTURE);

/** Lamp n has n watts and costs the less the more it has. The first two are too weak for a hall. */
function lamps(count, behavior = '') {
  const lamp = (n) => {
    const maker = n === 7 ? 'Secret' : ['Acme', 'Børk', 'Cielo'][n % 3];
    const texts = n === 5 ? '"Éclair", "Crème shade"' : `"Lamp ${n}", ""`;
    return `L${n} = (${texts}, "pictures/a.svg", "${maker}", "sku-${n}-x", ${n}, ${count + 880 - n}, ${n % 2 === 0})`;
  };
  return `product { bool hall\nLamp lamp }
    enumeration Lamp { ${LOOKS}
      attribute string maker\nattribute string code\nattribute num/W power\nattribute num Price\nattribute bool dimmable
      ${Array.from({ length: count }, (_, at) => lamp(at + 1)).join('\n')} }
    behavior { condition hall = true\nexplanation "A hall needs more light."\nrequire lamp.power > 2\n${behavior} }`;
}

function show(context, source, { presentation, lang = 'en', settings } = {}) {
  shop.files.set('/range/lamps.model', source);
  shop.files.set('/lamps.json', JSON.stringify({ version: 1, ...presentation }));
  return shop.show(context, element(`src="/range/lamps.model" presentation="/lamps.json" lang="${lang}"`), settings);
}

async function unfold(context, source, settings) {
  const page = await show(context, source, settings);
  await page.locator('.unfold').click();
  return page;
}

const labels = (page) => page.locator('.listed .label').allInnerTexts();
const count = (page) => page.locator('.list').getByRole('status').innerText();
const pictures = (page) =>
  page.locator('.option img').evaluateAll((all) => all.map(({ src }) => new URL(src).pathname));

async function search(page, query) {
  await page.getByRole('searchbox').fill(query);
  return labels(page);
}

test('a page of rows is drawn, and the keyboard goes on where "Show more" stood', async (context) => {
  const page = await unfold(context, lamps(120));
  assert.deepEqual([await count(page), (await labels(page)).length], ['120 matches', 50]);
  await press(page, 'Show more');
  await page.locator('.option:focus', { hasText: 'Lamp 51' }).waitFor();
  await press(page, 'Show more');
  await page.locator('.option:focus', { hasText: 'Lamp 101' }).waitFor();
  assert.deepEqual([(await labels(page)).length, await button(page, 'Show more').count()], [120, 0]);
  assert.equal((await search(page, 'lamp')).length, 50);
  await page.keyboard.press('Escape');
  assert.equal(await page.locator('.unfold:focus').getAttribute('aria-expanded'), 'false');
});

test('the search wants all words, in names, labels, descriptions and text attributes', async (context) => {
  const page = await unfold(context, lamps(120));
  assert.deepEqual(await search(page, 'CREME eclair'), ['Éclair']);
  assert.equal(await count(page), '1 match');
  assert.deepEqual(await search(page, 'l119'), ['Lamp 119']);
  assert.deepEqual(await search(page, 'acme sku-12-'), ['Lamp 12']);
  assert.deepEqual(await search(page, 'cielo sku-12-'), []);
  assert.deepEqual(await search(page, 'svg'), []);
  assert.equal(await count(page), 'Nothing matches.');
});

test('filters combine, and can be cleared', async (context) => {
  const page = await unfold(context, lamps(120));
  await press(page, 'Filters');
  assert.deepEqual(await page.locator('.filter > span').allInnerTexts(), ['Maker', 'Power (W)', 'Price', 'Dimmable']);
  await page.getByLabel('Maker').selectOption('Acme');
  await page.getByLabel('Power from').fill('9');
  await page.getByLabel('Power to').fill('18');
  assert.deepEqual(await labels(page), ['Lamp 9', 'Lamp 12', 'Lamp 15', 'Lamp 18']);
  await page.getByLabel('Dimmable').selectOption('No');
  assert.deepEqual(await labels(page), ['Lamp 9', 'Lamp 15']);
  await page.getByLabel('Power to').fill('much');
  assert.deepEqual(
    [await page.getByLabel('Power to').getAttribute('aria-invalid'), await count(page)],
    ['true', '19 matches'],
  );
  assert.equal(await button(page, 'Filters (3)').count(), 1);
  await press(page, 'Clear filters');
  const values = [page.getByLabel('Maker').inputValue(), page.getByLabel('Power from').inputValue(), count(page)];
  assert.deepEqual(await Promise.all(values), ['Any', '', '120 matches']);
});

test('it sorts by price and by name', async (context) => {
  const page = await unfold(context, lamps(120));
  for (const [order, first] of [
    ['Lowest price first', ['Lamp 120', 'Lamp 119', 'Lamp 118']],
    ['Highest price first', ['Lamp 1', 'Lamp 2', 'Lamp 3']],
    ['Name', ['Éclair', 'Lamp 1', 'Lamp 2']],
  ]) {
    await page.getByLabel('Sort by').selectOption(order);
    assert.deepEqual((await labels(page)).slice(0, 3), first);
  }
  assert.equal(await page.locator('.listed .surcharge').first().innerText(), '995');
});

test("the presentation's surcharge is the price, and German has its own words", async (context) => {
  const fields = { lamp: { options: { L9: { surcharge: 0 } } } };
  const page = await unfold(context, lamps(120), { lang: 'de', presentation: { surcharge: 'power', fields } });
  await page.getByLabel('Sortieren nach').selectOption('Preis aufsteigend');
  assert.deepEqual([(await labels(page)).slice(0, 2), await count(page)], [['Lamp 9', 'Lamp 1'], '120 Treffer']);
});

test('blocked options come last and explain themselves, and the search outlasts that', async (context) => {
  const page = await show(context, lamps(20));
  await press(field(page, 'hall'), 'Yes');
  await press(page, 'Choose…');
  assert.deepEqual((await search(page, 'lamp')).slice(-3), ['Lamp 20', 'Lamp 1', 'Lamp 2']);
  assert.deepEqual(await options(page, 'lamp', 'disabled'), ['Lamp 1', 'Lamp 2']);
  await press(page, 'Lamp 1');
  assert.match(await page.getByRole('dialog').innerText(), /A hall needs more light\./);
  await press(page, 'Keep what I have');
  assert.equal(await page.getByRole('searchbox').inputValue(), 'lamp');
});

test('a hidden option is neither found nor given away by a filter', async (context) => {
  const page = await unfold(context, lamps(120, '}\nbehavior { hide lamp L7'));
  assert.equal(await count(page), '119 matches');
  await press(page, 'Filters');
  assert.deepEqual(await page.getByLabel('Maker').locator('option').allTextContents(), [
    'Any',
    'Acme',
    'Børk',
    'Cielo',
  ]);
  assert.deepEqual(await search(page, 'secret'), []);
});

test('one of 10,000 is chosen by keyboard on a phone, and is in the summary and the bill', async (context) => {
  const page = await unfold(context, lamps(10_000), { settings: { viewport: { width: 360, height: 700 } } });
  await press(page, 'Filters');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await search(page, 'sku-9876-');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.deepEqual(await decisions(page), ['lamp=L9876']);
  assert.equal(await page.locator('.unfold:focus').innerText(), 'Lamp 9876');
  const lines = await page.locator('coom-configurator').evaluate((it) => it.bill.lines);
  assert.equal(lines.find(({ path }) => path === 'lamp').text, 'Lamp 9876');
  await press(page, 'Summary');
  assert.match(await page.getByRole('dialog').innerText(), /Lamp 9876/);
});

test('a small choice takes its looks from attributes, as text and after the presentation file', async (context) => {
  const source = `product { Lamp lamp }\nenumeration Lamp { ${LOOKS}
    Arc = ("<b>Arc</b>", "<img src=x>", "pictures/a.svg")
    deskLamp = ("", "", "")
    Odd = ("Odd one", "Kept", "javascript:alert(1)") }`;
  const presentation = { types: { Lamp: { options: { Odd: { label: 'Given' } } } } };
  const page = await show(context, source, { presentation });
  assert.deepEqual(await page.locator('.cards .label').allInnerTexts(), ['<b>Arc</b>', 'Desk lamp', 'Given']);
  assert.deepEqual(await page.locator('.cards .description').allInnerTexts(), ['<img src=x>', 'Kept']);
  assert.deepEqual(await pictures(page), ['/range/pictures/a.svg']);

  await page.locator('coom-configurator').evaluate((it, text) => it.open(text), source);
  await settled(page);
  assert.deepEqual(await pictures(page), ['/pictures/a.svg']);
});
