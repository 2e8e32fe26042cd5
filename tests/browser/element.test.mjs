// A buyer at the element: choosing, conflicts and their repairs, parts, numbers and suggestions.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { after, test } from 'node:test';
import { BIKE, button, decisions, element, enter, field, openShop, options, press, settled, VAN } from './shop.mjs';

const shop = await openShop();
after(() => shop.close());

const DESK = 'src="/examples/standing-desk.coom"';
const dialog = (page) => page.getByRole('dialog');
const progress = (page) => page.locator('.overview [role=status]').innerText();
const hasFocus = async (page, name) => (await button(page, name).and(page.locator(':focus')).count()) === 1;

function model(name, source) {
  shop.files.set(`/${name}.coom`, source);
  return `src="/${name}.coom"`;
}

test('an impossible option tells why, and its repair is one step', async (context) => {
  const page = await shop.show(context, element(BIKE));
  await button(page, 'Yellow').click();
  await page.getByText('2 possible products').waitFor();
  assert.deepEqual(await options(page, 'rearWheel.size', 'disabled'), ['W14', 'W16']);

  await button(page, 'Add training wheels').click({ force: true });
  assert.match(await dialog(page).innerText(), /A yellow bike needs.*Training wheels fit.*Color\s+Yellow/s);
  await press(page, 'Keep what I have');
  assert.deepEqual(await decisions(page), ['color=Yellow']);

  await press(page, 'Add training wheels');
  await press(page, 'Accept changes');
  assert.deepEqual(await decisions(page), ['trainingWheels=true']);
  assert.deepEqual(await options(page, 'color', 'disabled'), ['Yellow']);
  await press(page, 'Undo');
  assert.deepEqual(await decisions(page), ['color=Yellow']);
  await press(page, 'Redo');
  assert.deepEqual(await decisions(page), ['trainingWheels=true']);
});

test('a forced value and a part that is ruled out tell why', async (context) => {
  const page = await shop.show(context, element(BIKE));
  await press(field(page, 'frontWheel.size'), 'W18');
  await press(field(page, 'rearWheel.size'), 'Why? Size');
  assert.match(await dialog(page).innerText(), /Both wheels have the same size.*Front wheel › Size: W18/s);
  await press(page, 'Close');
  await press(page, 'Why? Training wheels');
  assert.match(await dialog(page).innerText(), /Training wheels fit rear wheels/);
});

test('the keyboard alone gets through a conflict to the summary, and never loses its place', async (context) => {
  const page = await shop.show(context, element(BIKE));
  const key = (name) => page.keyboard.press(name).then(() => settled(page));
  const tabTo = async (name, by = 'Tab') => {
    for (let stops = 0; !(await hasFocus(page, name)); stops += 1) {
      assert.ok(stops < 40, `${name} is out of reach`);
      await page.keyboard.press(by);
    }
  };
  await tabTo('Red');
  await key('ArrowRight');
  await key('ArrowRight');
  await key('Space');
  await tabTo('Add training wheels');
  await key('Enter');
  await key('Escape');
  assert.ok(await hasFocus(page, 'Add training wheels'));
  await key('Enter');
  await key('Enter');
  assert.ok(await hasFocus(page, 'Remove training wheels'));
  await key('Control+z');
  assert.deepEqual(await decisions(page), ['color=Yellow']);
  await tabTo('Complete for me', 'Shift+Tab');
  await key('Enter');
  await tabTo('Summary');
  await key('Enter');
  assert.match(await dialog(page).innerText(), /Color\s+Yellow/);
});

test('a number has its unit and live range, and a refused one leaves the box', async (context) => {
  const page = await shop.show(context, element(DESK));
  await press(page, 'Hand crank');
  assert.match(await field(page, 'width').innerText(), /100 to 140 cm/);
  await enter(page, 'Width', 'wide');
  assert.match(await page.getByRole('alert').innerText(), /enter a number/);
  await enter(page, 'Width', '110.5');
  assert.match(await page.getByRole('alert').innerText(), /steps of 1/);
  await enter(page, 'Width', '150');
  assert.match(await dialog(page).innerText(), /150 cm.*A wider top needs a stronger frame/s);
  await press(page, 'Keep what I have');
  await page.waitForFunction((box) => box.value === '', await page.getByRole('textbox').elementHandle());
  await enter(page, 'Width', '110');
  await press(page, 'Bamboo');
  assert.match(await field(page, 'price').innerText(), /410 EUR/);
  assert.equal(await progress(page), 'Complete');
});

test('numbers are shown and typed in the locale of the visitor', async (context) => {
  const src = model('length', 'product { num .#/mm 0-5000 length }');
  for (const [locale, typed, range] of [
    ['de-DE', '1.234,5', '0 to 5.000'],
    ['en-US', '1,234.5', '0 to 5,000'],
    ['fr-FR', '1 234,5', '0 to 5\u202f000'],
    ['ar-EG', '١٢٣٤٫٥', '٠ to ٥٬٠٠٠'],
  ]) {
    const page = await shop.show(context, element(src), { locale });
    assert.ok((await field(page, 'length').innerText()).includes(range), locale);
    await enter(page, 'Length', typed);
    assert.deepEqual(await decisions(page), ['length=1234.5']);
  }
});

test('removing a part moves the later ones up, as one step', async (context) => {
  const page = await shop.show(context, element(DESK));
  await press(page, 'Add monitor arm');
  await press(page, 'Ultrawide');
  await press(page, 'Add another monitor arm');
  await press(field(page, 'monitorArm[1].screen'), 'Large');
  await press(page, 'Remove monitor arm 1');
  assert.deepEqual(await options(page, 'monitorArm[0].screen', 'pressed'), ['Large']);
  assert.equal(await field(page, 'monitorArm[1].screen').count(), 0);
  await press(page, 'Undo');
  assert.deepEqual(await options(page, 'monitorArm[0].screen', 'pressed'), ['Ultrawide']);
});

test('the best product is suggested, and follows later choices', async (context) => {
  const page = await shop.show(context, element('src="/examples/solar-cabin.coom"'));
  await enter(page, 'Daily demand', '1400');
  await press(page, 'Spring to autumn');
  await press(page, 'Find the best');
  assert.match(await field(page, 'price').innerText(), /320 EUR/);
  await press(page, 'Summer only');
  assert.match(await field(page, 'price').innerText(), /240 EUR/);
  await press(page, 'Clear suggestions');
  assert.notEqual(await progress(page), 'Complete');
});

test('the price is that of the product on the screen', async (context) => {
  const page = await shop.show(context, element(VAN));
  const price = async () => Number((await page.locator('.price strong').innerText()).replace(/[€,]/g, ''));
  const standard = await price();
  assert.equal(await page.locator('.row[data-origin=completed] .mark').count(), 0);
  await press(field(page, 'wheels'), 'Alloy');
  assert.equal(await price(), standard + 900);
});

test('an optional choice is filled, offers the next slot, and is removed again', async (context) => {
  const page = await shop.show(
    context,
    element(model('tags', 'product { 0..3 Tag tag }\nenumeration Tag { Sun Moon }')),
  );
  await press(page, 'Sun');
  await press(field(page, 'tag[1]'), 'Moon');
  await press(page, 'Remove tag 1');
  assert.deepEqual(await decisions(page), ['tag[0]=Moon', 'tag[1]=false']);
});

test('a long search for the best can be cancelled, and the decisions stand', async (context) => {
  // Splitting large numbers into two equal heaps is easy to do badly, and very hard to do best.
  const weights = Array.from({ length: 36 }, (_, at) => 7n ** BigInt(at + 20) % 999_999_999_989n);
  const heap = weights.map((weight, at) => `${weight} * n${at}`).join(' + ');
  const half = weights.reduce((sum, weight) => sum + weight) / 2n;
  const source = `product { Bool gift; ${weights.map((_, at) => `num 0-1 n${at}`).join('; ')} }
    behavior { minimize abs(${heap} - ${half}) }`;
  const page = await shop.show(context, element(model('heaps', source)));
  await press(page, 'Yes');
  await button(page, 'Find the best').click();
  await press(page, 'Cancel');
  assert.deepEqual(await decisions(page), ['gift=true']);
  await press(page, 'No');
  assert.deepEqual(await decisions(page), ['gift=false']);
});

test('many options make a list that can be searched', async (context) => {
  const names = Array.from({ length: 300 }, (_, at) => `Tone${at}`).join(' ');
  const page = await shop.show(
    context,
    element(model('tones', `product { Tone tone }\nenumeration Tone { ${names} }`)),
  );
  await press(page, 'Choose…');
  await page.keyboard.type('tone 277');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.deepEqual(await decisions(page), ['tone=Tone277']);
  assert.equal(await page.locator('.unfold:focus').innerText(), 'Tone 277');
});

test('hide, readonly and messages are obeyed', async (context) => {
  const source = `product { Bool expert; Bool secret; Bool fixed }
    behavior { hide secret; readonly fixed; condition expert = True; message/warn "Careful." }`;
  const page = await shop.show(context, element(model('display', source)));
  assert.equal(await field(page, 'secret').count(), 0);
  assert.equal(await field(page, 'fixed').locator('.option').count(), 0);
  await press(page, 'Yes');
  assert.equal(await page.locator('.message').innerText(), 'Careful.');
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 375],
]) {
  test(`axe finds nothing serious, ${colorScheme} at ${width} pixels`, async (context) => {
    const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
    const page = await shop.show(context, element(VAN), { colorScheme, viewport: { width, height: 800 } });
    await page.evaluate(axe);
    const audit = async () => {
      const { violations } = await page.evaluate(() => axe.run({ resultTypes: ['violations'], preload: false }));
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      assert.deepEqual(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
      );
    };
    await press(field(page, 'length'), 'Compact');
    await audit();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    await press(field(page, 'drive.engine'), 'Electric');
    await audit();
    await press(page, 'Accept changes');
    await press(page, 'Summary');
    await audit();
  });
}
