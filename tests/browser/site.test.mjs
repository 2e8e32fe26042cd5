// Folders from `coomkit site`, on a plain static host.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/install.mjs';
import { examplePath } from '../examples.mjs';
import { SHED } from '../processes.mjs';
import { host } from './host.mjs';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const VAN = examplePath('camper-van/camper-van.coom');
const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
after(() => browser.close());

/** A host and a visitor. The test fails on an error in the page, a breach of its policy or a request elsewhere. */
async function visit(context, hosting) {
  const folder = mkdtempSync(join(tmpdir(), 'coomkit-site-'));
  const server = await host(folder, hosting);
  const visitor = await browser.newContext({ locale: 'en-GB' });
  const faults = [];
  visitor.on('request', (request) => request.url().startsWith(`${server.origin}/`) || faults.push(request.url()));
  visitor.on('response', (response) => response.status() === 404 && faults.push(response.url()));
  visitor.on('weberror', (error) => faults.push(error.error().message));
  visitor.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  context.after(async () => {
    await visitor.close();
    server.stop();
    rmSync(folder, { recursive: true });
    assert.deepEqual(faults, []);
  });
  const page = await visitor.newPage();
  page.setDefaultTimeout(15_000);
  const deploy = (model, path) => execFileSync(process.execPath, [CLI, 'site', model, '--out', join(folder, path)]);
  return {
    page,
    server,
    deploy,
    open: (path) => page.goto(`${server.origin}/${path}`),
    deployShed(path) {
      writeFileSync(join(folder, 'shed.coom'), SHED);
      deploy(join(folder, 'shed.coom'), path);
    },
    deployCatalogue(path) {
      const lamps = 'enumeration Lamp { attribute string image\nArc = ("arc.svg")\nDesk = ("") }';
      writeFileSync(join(folder, 'arc.svg'), '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>');
      writeFileSync(join(folder, 'lamps.coom'), `product { Lamp lamp }\n${lamps}`);
      deploy(join(folder, 'lamps.coom'), path);
    },
    deployLamp(path, shades, presentation, name = 'lamp') {
      writeFileSync(join(folder, `${name}.coom`), `product { Shade shade }\nenumeration Shade { ${shades} }`);
      if (presentation) writeFileSync(join(folder, `${name}.presentation.json`), JSON.stringify(presentation));
      deploy(join(folder, `${name}.coom`), path);
    },
  };
}

const option = (page, name) => page.locator('coom-configurator').getByText(name, { exact: true }).first();
const cacheNames = (page) => page.evaluate(() => caches.keys());

function shows(page, path, value) {
  const holds = ([path, value]) =>
    document.querySelector('coom-configurator').view?.fields.find((field) => field.path === path).value === value;
  return until(() => page.evaluate(holds, [path, value]));
}

/** Playwright's own polling needs `eval`, which the site's policy forbids. */
async function until(holds) {
  for (const end = Date.now() + 15_000; !(await holds()); await setTimeout(50)) assert.ok(Date.now() < end, `${holds}`);
}

function isKeptOffline(page) {
  const own = () => navigator.serviceWorker.controller?.scriptURL === new URL('service-worker.js', location).href;
  return until(() => page.evaluate(own));
}

test('the showcase works under a sub-path, and after a reload with the server stopped', async (context) => {
  const { page, server, deploy, open } = await visit(context);
  deploy(VAN, 'shop/vans');
  await open('shop/vans/');
  await option(page, 'Ember').click();
  await shows(page, 'paint', 'Ember');
  await isKeptOffline(page);
  assert.deepEqual(
    server.requests.filter((path) => !path.startsWith('/shop/vans/')),
    [],
  );
  assert.equal(server.requests.filter((path) => path.endsWith('.wasm')).length, 1);

  const devtools = await page.context().newCDPSession(page);
  const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito'),
    [],
  );

  server.stop();
  await devtools.send('Network.clearBrowserCache');
  await page.reload();
  await shows(page, 'paint', 'Ember');
  await option(page, 'Fjord').click();
  await page
    .locator('img[src*="body-medium-fjord"]')
    .first()
    .evaluate((picture) => picture.decode());
});

test('the picture that an attribute names shows offline', async (context) => {
  const { page, server, deployCatalogue, open } = await visit(context);
  deployCatalogue('lamps');
  await open('lamps/');
  await isKeptOffline(page);
  server.stop();
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
  await page.reload();
  const width = (picture) => picture.decode().then(() => picture.naturalWidth);
  assert.equal(await page.locator('.option img').evaluate(width), 8);
});

test('a redeploy shows at the next load, and then offline, with the decisions kept', async (context) => {
  const { page, server, deployLamp, open } = await visit(context, { redirectsIndex: true });
  deployLamp('lamp', 'Linen Paper');
  await open('lamp/');
  await option(page, 'Paper').click();
  await shows(page, 'shade', 'Paper');
  await isKeptOffline(page);
  const [before] = await cacheNames(page);

  deployLamp('lamp', 'Linen Paper Glass', { version: 1, title: 'New lamp' });
  await page.reload();
  await option(page, 'Glass').waitFor();
  await until(async () => !(await cacheNames(page)).includes(before));

  server.stop();
  await open('lamp/?from=home-screen');
  await option(page, 'Glass').waitFor();
  await shows(page, 'shade', 'Paper');
  assert.equal(await page.title(), 'New lamp');
});

test('sites beside and below one another keep to themselves', async (context) => {
  const { page, server, deployLamp, open } = await visit(context);
  const sites = { 'a/': 'Linen', 'a/b/': 'Paper', 'ab/': 'Glass' };
  for (const [path, shade] of Object.entries(sites)) {
    deployLamp(path, `${shade} Silk`);
    await open(path);
    await option(page, shade).click();
    await shows(page, 'shade', shade);
    await isKeptOffline(page);
  }
  const before = await cacheNames(page);
  deployLamp('a/', 'Linen Wool');
  await open('a/');
  await until(async () => !(await cacheNames(page)).includes(before[0]));

  server.stop();
  for (const [path, shade] of Object.entries(sites)) {
    await open(path);
    await shows(page, 'shade', shade);
  }
});

test('markup in a title and in a file name stays text', async (context) => {
  const { page, deployLamp, open } = await visit(context);
  const title = '</title><b id="x">{{model}} $& "';
  deployLamp('titled', 'Linen Paper', { version: 1, title, description: '"><b id="x">' });
  deployLamp('named', 'Linen Paper', undefined, "it's &amp; 100% #1");
  for (const [path, expected] of Object.entries({ 'titled/': title, 'named/': "It's &amp; 100% #1" })) {
    await open(path);
    await option(page, 'Paper').waitFor();
    assert.equal(await page.title(), expected);
    assert.equal(await page.locator('#x').count(), 0);
  }
});

test('a site with a process shows its schedule offline', async (context) => {
  const { page, server, open, deployShed } = await visit(context);
  deployShed('shed');
  await open('shed/');
  await isKeptOffline(page);
  server.stop();
  await page.reload();
  await option(page, 'Shortest possible').waitFor();
  assert.ok(await page.locator('[data-activity="build.walls"]').isVisible());
});

test("a feature model's site shows its tree, also offline", async (context) => {
  const { page, server, deploy, open } = await visit(context);
  deploy(examplePath('smart-home.uvl'), 'home');
  await open('home/');
  await page.getByRole('radio', { name: 'Smart bulbs' }).click();
  await shows(page, 'Lighting', true);
  await isKeptOffline(page);
  server.stop();
  await page.reload();
  await page.getByRole('radio', { name: 'Smart bulbs', checked: true }).waitFor();
});

test('a site fetches its data files, and its summary has the parts list', async (context) => {
  const { page, deploy, open } = await visit(context);
  deploy(examplePath('blinds/blinds.model'), 'blinds');
  await open('blinds/');
  await page.getByText('Linen look').first().click();
  await page.getByRole('button', { name: 'Complete for me' }).click();
  await page.waitForFunction(() => document.querySelector('coom-configurator').bill.complete);
  await page.getByRole('button', { name: 'Summary' }).first().click();
  assert.match(
    await page.getByRole('table', { name: 'Parts list' }).innerText(),
    /-0310-\d+x\d+-Chain\s+1\s+BRACKET\s+2/,
  );
});
