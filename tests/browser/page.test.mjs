// The page, bundled by Vite and used by clicking.

import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { corpus, skip } from '../corpus.mjs';
import { browse, settled } from './chromium.mjs';

const outDir = mkdtempSync(join(tmpdir(), 'coomkit-'));
const root = fileURLToPath(new URL('../../web/page', import.meta.url));
await build({ root, logLevel: 'warn', build: { outDir, emptyOutDir: true } });
const site = await browse(outDir);
after(() => site.close().then(() => rmSync(outDir, { recursive: true })));

const field = (page, path) => page.locator(`[data-path="${path}"]`);
const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const options = (page, path, state) => field(page, path).locator(`.option[aria-${state}=true]`).allInnerTexts();
const progress = (page) => page.locator('aside [role=status]').innerText();

async function click(scope, name, how) {
  await button(scope, name).click(how);
  await settled(scope.page?.() ?? scope);
}

async function enter(page, label, text) {
  await page.getByRole('spinbutton', { name: label }).fill(text);
  await page.keyboard.press('Enter');
  await settled(page);
}

async function openExample(context, label, viewport) {
  const page = await site.open(context, 'index.html', { viewport });
  await page.getByLabel('Example').selectOption({ label });
  await settled(page);
  return page;
}

async function openFile(context, file) {
  const page = await site.open(context, 'index.html');
  await page.getByLabel('Open a file').setInputFiles(file);
  await page.locator('[data-path=frontWheel]').waitFor({ state: 'detached' });
  await settled(page);
  return page;
}

const fileOf = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('the kids bike is configured by clicking', async (context) => {
  const page = await site.open(context, 'index.html');
  await click(page, 'Yellow');
  assert.deepEqual(await options(page, 'rearWheel.size', 'disabled'), ['W14', 'W16']);
  assert.equal(await button(page, 'Add training wheels').getAttribute('aria-disabled'), 'true');
  await click(field(page, 'frontWheel'), 'W14', { force: true });
  assert.match(await page.getByRole('alert').innerText(), /W14 does not go with/);

  await click(page, 'Blue');
  await click(page, 'Add training wheels');
  assert.deepEqual(await options(page, 'color', 'disabled'), ['Yellow']);
  await click(field(page, 'frontWheel'), 'W16');
  assert.deepEqual(await options(page, 'rearWheel.size', 'pressed'), ['W16']);
  assert.equal(await field(page, 'rearWheel.size').getAttribute('data-origin'), 'forced');
  assert.equal(await progress(page), 'Complete');

  await click(page, 'Undo');
  assert.deepEqual(await options(page, 'rearWheel.size', 'pressed'), []);
  await click(page, 'Redo');
  await click(page, 'Remove training wheels');
  assert.deepEqual(await options(page, 'frontWheel.size', 'disabled'), []);
});

test('numbers show their unit and range, and are checked as typed', async (context) => {
  const page = await openExample(context, 'Standing desk');
  await click(page, 'Hand crank');
  assert.match(await field(page, 'width').innerText(), /100 to 140 cm/);
  await enter(page, 'Width', '150');
  assert.match(await page.getByRole('alert').innerText(), /150 cm/);
  await enter(page, 'Width', '110');
  await click(page, 'Bamboo');
  await click(page, 'Add monitor arm');
  await click(page, 'Compact');
  assert.equal(await field(page, 'price').locator('output').innerText(), '455 EUR');
});

test('removing a part withdraws the choices in it, as one step', async (context) => {
  const page = await openExample(context, 'Standing desk');
  await click(page, 'Add monitor arm');
  await click(page, 'Ultrawide');
  await click(page, 'Remove monitor arm 1');
  assert.deepEqual(await options(page, 'frame', 'disabled'), []);
  await click(page, 'Undo');
  assert.deepEqual(await options(page, 'monitorArm[0].screen', 'pressed'), ['Ultrawide']);
});

test('the rest is completed, on a narrow screen too', async (context) => {
  const page = await openExample(context, 'Solar cabin', { width: 375, height: 700 });
  await enter(page, 'Daily demand', '1400');
  await click(page, 'Spring to autumn');
  await click(page, 'Complete the rest');
  assert.equal(await field(page, 'price').locator('output').innerText(), '320 EUR');
  assert.equal(await progress(page), 'Complete');
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
  await click(page, 'Undo');
  assert.notEqual(await progress(page), 'Complete');
});

test('a faulty file shows the place of the fault', async (context) => {
  const page = await openFile(context, fileOf('typo.model', 'product {\n  Colour color\n}'));
  assert.match(await page.getByRole('alert').innerText(), /typo\.model, line 2, column 3/);
});

test("markup in a model's text stays text", async (context) => {
  const page = await openFile(context, fileOf('a.coom', 'product { Bool on }\nbehavior { message "<b>bold</b>" }'));
  assert.equal(await page.locator('.message').innerText(), '<b>bold</b>');
});

test('Renault medium is configured to the end', { skip }, async (context) => {
  const page = await openFile(context, join(corpus, 'industrial/renault-medium.coom'));
  const open = page.locator('.row:not([data-origin])').first();
  while ((await progress(page)) !== 'Complete') {
    if ((await open.count()) === 0) await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    else if ((await open.locator('select').count()) === 0) await open.locator('[aria-disabled=false]').last().click();
    else await open.locator('select').selectOption(await open.locator('option:enabled').last().innerText());
    await settled(page);
    assert.equal(await page.getByRole('alert').count(), 0);
  }
  const { fields } = await page.evaluate(() => document.querySelector('coom-configurator').view);
  assert.equal(fields.filter(({ origin }) => origin === 'user' || origin === 'forced').length, 148);
});

test('Linux, with 6,467 fields, scrolls, searches and takes clicks', { skip }, async (context) => {
  const page = await openFile(context, join(corpus, 'industrial/linux.coom'));
  assert.ok((await page.locator('.row').count()) < 200);
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await field(page, 'f100').waitFor();
  await page.getByRole('searchbox').fill('f646');
  await field(page, 'f6467').waitFor();
  await page.locator('.row:not([data-origin]) .option').first().click();
  await page.locator('.row[data-origin=user]').waitFor();
});
