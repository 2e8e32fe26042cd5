// Data files in the workbench.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { button, choose, fileOf, idle, openFiles, visit } from './workbench.mjs';

const WORKBOOK = readFileSync(new URL('../../crates/coomkit/tests/behaviour/workbooks/openpyxl.xlsx', import.meta.url));
const modelOf = (file) =>
  fileOf('shop.model', `product { Part part }\nenumeration Part from ${file} { attribute num.## price }`);
const option = (page, name) => page.locator('.option').getByText(name, { exact: true });

test('a dropped CSV file joins the draft, and has its errors on their cells', async (context) => {
  const page = await visit(context);
  await openFiles(page, modelOf('"parts.csv"'));
  await openFiles(page, fileOf('parts.csv', 'article;price\n0042;5\n<b>B</b>;soon\n'));
  assert.match(await page.locator('#data td.error').innerText(), /^soon\s+cell B3/);
  await page.locator('#data').getByText('<b>B</b>').waitFor();
  await openFiles(page, fileOf('parts.csv', 'article;price\n0042;5\nB;6\n'));
  await option(page, '0042').waitFor();
  await page.locator('#data td.error').waitFor({ state: 'detached' });
});

test('a workbook is kept in the draft, and an error stands on its own sheet', async (context) => {
  const page = await visit(context);
  await openFiles(page, modelOf('"parts.xlsx"'), fileOf('parts.xlsx', WORKBOOK));
  await option(page, 'AB-12/3').waitFor();
  await page.reload();
  await idle(page);
  await option(page, 'AB-12/3').waitFor();
  await openFiles(page, modelOf('"parts.xlsx" sheet "Dates"'), fileOf('parts.xlsx', WORKBOOK));
  await button(page, 'parts.xlsx').click();
  assert.equal(await page.locator('#data table:has(td.error) caption').innerText(), 'Dates');
});

test('the examples with data files open', async (context) => {
  const page = await visit(context);
  await choose(page, 'Blinds');
  await option(page, 'Linen look').waitFor();
  await choose(page, 'Desktop pc');
  await page.getByText('Processor').first().waitFor();
});
