// The product in the workbench, used by clicking.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { corpus, skip } from '../corpus.mjs';
import { append, button, choose, fileOf, idle, openFiles, showTab, visit } from './workbench.mjs';

const field = (page, path) => page.locator(`[data-path="${path}"]`);
const isComplete = (page) => page.getByRole('status').getByText('Complete', { exact: true }).isVisible();
const fields = (page) => page.evaluate(() => document.querySelector('coom-configurator').view.fields);
const scrollToEnd = (page) => page.getByRole('tabpanel').evaluate((panel) => panel.scrollTo(0, panel.scrollHeight));

function options(page, path, state) {
  return field(page, path).locator(`[aria-pressed][aria-${state}=true] .label`).allInnerTexts();
}

async function click(scope, name, how) {
  await button(scope, name).click(how);
  await idle(scope.page?.() ?? scope);
}

async function enter(page, name, text) {
  await page.getByRole('tabpanel').getByRole('textbox', { name }).fill(text);
  await page.keyboard.press('Enter');
  await idle(page);
}

async function openExample(context, label) {
  const page = await visit(context);
  await choose(page, label);
  return page;
}

test('the camper van comes first, with its pictures', async (context) => {
  const page = await visit(context);
  await page.getByRole('heading', { name: 'Your camper van' }).waitFor();
  await page
    .locator('coom-configurator img')
    .first()
    .evaluate((image) => image.decode());
});

test('the kids bike is configured by clicking', async (context) => {
  const page = await openExample(context, 'Kids bike');
  await click(page, 'Yellow');
  assert.deepEqual(await options(page, 'rearWheel.size', 'disabled'), ['W14', 'W16']);
  assert.equal(await button(page, 'Add training wheels').getAttribute('aria-disabled'), 'true');
  await button(field(page, 'frontWheel.size'), 'W14').press('Enter');
  assert.match(await page.getByRole('dialog').innerText(), /A yellow bike needs/);
  await click(page, 'Keep what I have');

  await click(page, 'Blue');
  await click(page, 'Add training wheels');
  assert.deepEqual(await options(page, 'color', 'disabled'), ['Yellow']);
  await click(field(page, 'frontWheel.size'), 'W16');
  assert.deepEqual(await options(page, 'rearWheel.size', 'pressed'), ['W16']);
  assert.ok(await isComplete(page));

  await click(page, 'Undo');
  assert.deepEqual(await options(page, 'rearWheel.size', 'pressed'), []);
  await click(page, 'Redo');
  await click(page, 'Remove training wheels');
  assert.deepEqual(await options(page, 'frontWheel.size', 'disabled'), []);
});

test('decisions outlast edits, broken ones too, but not a change of example', async (context) => {
  const page = await openExample(context, 'Kids bike');
  await click(page, 'Yellow');
  await append(page, 'behavior { require frontWheel.size != ');
  await page.getByText('This is its last version without any').waitFor();
  await append(page, 'W18 }');
  await idle(page);
  assert.deepEqual(await options(page, 'color', 'pressed'), ['Yellow']);
  assert.deepEqual(await options(page, 'rearWheel.size', 'pressed'), ['W20']);
  await openFiles(page, fileOf('pen.model', 'product { Color color }\nenumeration Color { Red Yellow }'));
  assert.deepEqual(await options(page, 'color', 'pressed'), []);
});

test('numbers show their unit and range, and add up', async (context) => {
  const page = await openExample(context, 'Standing desk');
  await click(page, 'Hand crank');
  assert.match(await field(page, 'width').innerText(), /100 to 140\scm/);
  await enter(page, 'Width', '110');
  for (const name of ['Bamboo', 'Add monitor arm', 'Compact']) await click(page, name);
  assert.match(await field(page, 'price').innerText(), /455/);
});

test('removing a part withdraws the choices in it, as one step', async (context) => {
  const page = await openExample(context, 'Standing desk');
  for (const name of ['Add monitor arm', 'Ultrawide', 'Remove monitor arm 1']) await click(page, name);
  assert.deepEqual(await options(page, 'frame', 'disabled'), []);
  await click(page, 'Undo');
  assert.deepEqual(await options(page, 'monitorArm[0].screen', 'pressed'), ['Ultrawide']);
});

test('the rest is completed, on a narrow screen too', async (context) => {
  const page = await openExample(context, 'Solar cabin');
  await page.setViewportSize({ width: 375, height: 700 });
  await click(page, 'Result');
  await enter(page, 'Daily demand', '1400');
  await click(page, 'Spring to autumn');
  await click(page, 'Find the best');
  assert.match(await field(page, 'price').innerText(), /320/);
  assert.ok(await isComplete(page));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
});

test("markup in a model's text stays text, on every tab", async (context) => {
  const page = await visit(context);
  const model = `product { "<b>T" "<b>f" } enumeration "<b>T" { "<b>a" "<b>c" }
    behavior { message "<b>m"; explanation "<b>e"; require "<b>f" = "<b>a" } test "<b>t" { isEmpty "<b>f" }`;
  await openFiles(page, fileOf('<b>.model', model));
  for (const tab of ['Product', 'Structure', 'Tests', 'Check', 'Tables']) {
    assert.ok(await (await showTab(page, tab)).getByText('<b>').filter({ visible: true }).count(), tab);
    assert.equal(await page.locator('b').count(), 0);
  }
});

test('Renault medium is configured to the end', { skip }, async (context) => {
  const page = await visit(context);
  await openFiles(page, join(corpus, 'industrial/renault-medium.coom'));
  const open = page.locator('[data-path]:not([data-origin])').first();
  while (!(await isComplete(page))) {
    if ((await open.count()) === 0) await scrollToEnd(page);
    else {
      if (await button(open, 'Choose…').count()) await button(open, 'Choose…').click();
      await open.locator('[aria-pressed][aria-disabled=false]').last().click();
    }
    await idle(page);
    assert.equal(await page.getByRole('dialog').count(), 0);
  }
  assert.equal((await fields(page)).filter(({ origin }) => origin === 'user' || origin === 'forced').length, 148);
});

test('Linux, with 6,467 fields, scrolls, searches and takes clicks', { skip }, async (context) => {
  const page = await visit(context);
  await openFiles(page, join(corpus, 'industrial/linux.coom'));
  const rows = page.locator('[data-path]');
  assert.ok((await rows.count()) < 200);
  await scrollToEnd(page);
  await page.locator('[data-path=f100], [data-path=f6467]').first().waitFor();
  await page.getByRole('searchbox').fill('f646');
  await field(page, 'f6467').waitFor();
  await page.locator('[data-path]:not([data-origin]) [aria-pressed]').first().click();
  await page.locator('[data-origin=user]').waitFor();
  await button(await showTab(page, 'Structure'), 'Show more (6,267 features left)').click();
});
