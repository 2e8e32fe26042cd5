// Presentation files, good and bad, and markup in any text.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { BIKE, element, field, openShop, press, VAN } from './shop.mjs';

const shop = await openShop();
after(() => shop.close());

function show(context, src, presentation, settings) {
  shop.files.set('/look.json', JSON.stringify({ version: 1, ...presentation }));
  return shop.show(context, element(`${src} presentation="/look.json"`), settings);
}

test('the layers of the picture follow the choices', async (context) => {
  const page = await shop.show(context, element(VAN));
  const layers = () => page.locator('.picture .drawn').evaluateAll((images) => images.map(({ src }) => src).join());
  const before = await layers();
  await press(field(page, 'length'), 'Compact');
  assert.notEqual(await layers(), before);
});

test("labels, explanations and the element's words are in the visitor's language", async (context) => {
  const texts = { Yellow: 'Gelb', 'Both wheels have the same size.': 'Beide Räder sind gleich groß.' };
  const page = await show(
    context,
    BIKE,
    { translations: { de: { texts, words: { why: 'Wieso?' } } } },
    { locale: 'de-AT' },
  );
  await press(page, 'Gelb');
  await press(field(page, 'frontWheel.size'), 'W18');
  await press(page, 'Wieso? Size');
  assert.match(await page.getByRole('dialog').innerText(), /Warum ist das so\?.*Beide Räder/s);
  assert.equal(await page.locator('.frame').getAttribute('lang'), 'de');
});

test('a bad file is named with its fault, and the product is shown without it', async (context) => {
  const page = await shop.show(context, element(BIKE));
  const layer = (image) => ({ version: 1, picture: { layers: [{ image }] } });
  for (const [file, fault] of [
    ['{ version: 1 }', 'it is not JSON'],
    [[], 'the file must be an object'],
    [{}, 'the file needs "version"'],
    [{ version: 2, novel: true }, 'has version 2'],
    [{ version: 1, titel: 'A' }, 'titel is not a known key'],
    [{ version: 1, groups: [{ label: 'A', fields: 'color' }] }, 'groups[0].fields must be a list'],
    [{ version: 1, currency: '€' }, 'currency must be a code'],
    [
      { version: 1, types: { Color: { options: { Red: { swatch: 'red; top: 0' } } } } },
      'Red.swatch must be a CSS colour',
    ],
    [{ version: 1, translations: { de: { words: { hello: '' } } } }, 'hello is not a known word'],
    [layer(' JavaScript:void 0'), 'picture.layers[0].image must be'],
    [layer('data:text/html,hello'), 'picture.layers[0].image must be'],
  ]) {
    const address = `/look-${shop.files.size}.json`;
    shop.files.set(address, typeof file === 'string' ? file : JSON.stringify(file));
    await page.locator('coom-configurator').evaluate((it, value) => it.setAttribute('presentation', value), address);
    await page.getByRole('alert').filter({ hasText: fault }).waitFor();
    assert.ok(await field(page, 'color').isVisible());
  }
});

test('markup in names, explanations, messages and typed text stays text', async (context) => {
  const marked = (text) => `<u>${text}</u>`;
  shop.files.set(
    '/marked.model',
    `product { bool one; bool other; string note }
     behavior { message "${marked('message')}"; explanation "${marked('reason')}"; require !(one && other) }`,
  );
  const page = await show(context, 'src="/marked.model"', {
    title: marked('title'),
    groups: [{ label: marked('group'), fields: ['one'] }],
    fields: { one: { label: marked('label'), description: marked('description') } },
  });
  const expectText = async (scope, ...texts) => {
    for (const text of texts) assert.ok((await scope.innerText()).includes(marked(text)), text);
    assert.equal(await page.locator('u').count(), 0);
  };
  await page.getByRole('textbox').fill(marked('note'));
  await press(field(page, 'one'), 'Yes');
  await expectText(page.locator('.frame'), 'title', 'group', 'label', 'description', 'message', 'note');
  await press(field(page, 'other'), 'Yes');
  await expectText(page.getByRole('dialog'), 'reason', 'label');
  await press(page, 'Close');
  await press(page, 'Summary');
  await expectText(page.getByRole('dialog'), 'title', 'group', 'label', 'note');
});
