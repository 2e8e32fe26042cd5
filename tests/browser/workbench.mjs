// The workbench, bundled by Vite, and the steps that its tests share.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { browse } from './chromium.mjs';

const outDir = mkdtempSync(join(tmpdir(), 'coomkit-'));
const root = fileURLToPath(new URL('../../web/page', import.meta.url));
await build({ root, logLevel: 'warn', build: { outDir, emptyOutDir: true } });
const site = await browse(outDir);
after(() => site.close().then(() => rmSync(outDir, { recursive: true })));

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const menu = (page) => page.getByLabel('Examples and drafts');
export const editor = (page) => page.getByRole('textbox', { name: /^Text of/ });
export const fileOf = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

/** Waits until the visible tab shows the outcome of all that was asked. */
export async function idle(page) {
  await page.locator('#panel[aria-busy=false]').waitFor({ state: 'attached', timeout: 90_000 });
  await page.locator('.frame[aria-busy=true]').waitFor({ state: 'detached' });
}

export async function visit(context, options) {
  const page = await site.open(context, 'index.html', { locale: 'en-GB', ...options });
  await idle(page);
  return page;
}

export async function choose(page, label) {
  await menu(page).selectOption({ label });
  await idle(page);
}

export async function openFiles(page, ...files) {
  await page.getByLabel('Open files').setInputFiles(files);
  await button(page, files[0].name ?? files[0].replace(/.*[/\\]/, '')).waitFor();
  await idle(page);
}

export async function showTab(page, name) {
  await page.getByRole('tab', { name }).click();
  await idle(page);
  return page.getByRole('tabpanel');
}

export async function append(page, text) {
  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
}
