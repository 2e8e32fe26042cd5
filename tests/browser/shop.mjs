// A shop's page with the element on it, under the content security policy of `coomkit site`.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/install.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
const FLAGS = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};
const STYLE = `
  :root { color-scheme: light dark; font-family: system-ui, sans-serif; background: light-dark(#fff, #141718) }
  body { max-width: 76rem; margin: 0 auto; padding: 1rem }
  h1 { margin: 0 0 1rem; font-size: 1rem }`;

export const VAN =
  'src="/examples/camper-van/camper-van.coom" presentation="/examples/camper-van/camper-van.presentation.json"';
export const BIKE = 'src="/examples/kids-bike.coom"';

export const element = (attributes) => `<coom-configurator ${attributes}></coom-configurator>`;
export const field = (page, path) => page.locator(`[data-path="${path}"]`);
/** An option's name goes on with its description and its surcharge, so it is found by its label. */
export const button = (scope, name) =>
  scope.getByRole('button', { name, exact: true }).or(scope.locator(`.option:has(.label:text-is("${name}"))`));
export const settled = (page) => page.locator('.frame[aria-busy=false] > *').first().waitFor();
export const decisions = (page) =>
  page.locator('coom-configurator').evaluate((it) => it.save().decisions.map(({ path, value }) => `${path}=${value}`));
export const options = (page, path, state) =>
  field(page, path).locator(`.option[aria-${state}=true] .label`).allInnerTexts();

/** By the keyboard, since Playwright will not click what is marked as unavailable, though a buyer can. */
export async function press(scope, name) {
  await button(scope, name).press('Enter');
  await settled(scope.page?.() ?? scope);
}

export async function enter(page, name, text) {
  await page.getByRole('textbox', { name }).fill(text);
  await page.keyboard.press('Enter');
  await settled(page);
}

/** Serves the checkout, and before it the `files` that a test puts there. */
export async function openShop() {
  const files = new Map([
    ['/shop.css', STYLE],
    ['/favicon.ico', ''],
  ]);
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const body = files.get(pathname) ?? (await readFile(join(root, pathname)).catch(() => undefined));
    const headers = { 'content-type': TYPES[extname(pathname)] ?? 'text/plain', 'content-security-policy': POLICY };
    response.writeHead(body === undefined ? 404 : 200, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });

  /** A new visitor for the length of a test, which fails on any error, policy violation or foreign request. */
  async function visit(test, url, settings = {}) {
    const context = await browser.newContext({ locale: 'en-GB', ...settings });
    const page = await context.newPage();
    const faults = [];
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('request', (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
    test.after(() => context.close().then(() => assert.deepEqual(faults, [])));
    await page.goto(url);
    await settled(page);
    return page;
  }

  return {
    files,
    visit,
    show(test, markup, settings) {
      const path = `/page-${files.size}.html`;
      files.set(
        path,
        `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
        <title>Shop</title><link rel="stylesheet" href="/shop.css">
        <script type="module" src="/dist/element/index.js"></script><main><h1>Shop</h1>${markup}</main></html>`,
      );
      return visit(test, origin + path, settings);
    },
    close: () => browser.close().then(() => server.close()),
  };
}
