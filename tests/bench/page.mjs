// The longest task on the main thread while a buyer uses the element. It should stay under 100 ms.
// Usage: node tests/bench/page.mjs [MODEL], by default the Linux model of the corpus.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { element, openShop } from '../browser/shop.mjs';
import { corpus } from '../corpus.mjs';

const CLICKS = 10;
const file = process.argv[2] ?? join(corpus, 'industrial/linux.coom');

const shop = await openShop();
const cleanups = [];
shop.files.set(`/${basename(file)}`, readFileSync(file));
const page = await shop.show(
  { after: (cleanup) => cleanups.push(cleanup) },
  element('persist src="/examples/kids-bike.coom"'),
);

// Playwright's locators run on the main thread too, so the page is driven without them.
const root = await page.evaluateHandle(() => document.querySelector('coom-configurator').shadowRoot);
const frame = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
async function settled() {
  do await frame();
  while (await root.evaluate((it) => it.querySelector('.frame').ariaBusy === 'true'));
}
async function click(selector) {
  await root.evaluate((it, wanted) => it.querySelector(wanted)?.click(), selector);
  await settled();
}

/** A trace has every task, and its processor time, which other programs on the machine do not stretch. */
async function measure(name, act) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await act();
  await settled();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const threadOf = ({ pid, tid }) => `${pid} ${tid}`;
  const main = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const tasks = traceEvents.filter((event) => event.name === 'RunTask' && main.has(threadOf(event)));
  const longest = (key) => (tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000).toFixed(0);
  console.log(`${name.padEnd(10)}${longest('dur').padStart(8)}${longest('tdur').padStart(12)}`);
}

console.log(`Longest main-thread task with ${basename(file)}, in ms\n${''.padEnd(10)}   clock   processor`);
await measure('open', () => root.evaluate(({ host }, src) => host.setAttribute('src', src), `/${basename(file)}`));
await measure('scroll', async () => {
  for (let step = 1; step <= 60; step += 1) {
    await page.evaluate(
      (at) => (at <= 40 ? scrollBy(0, 400) : scrollTo(0, (document.body.scrollHeight * (60 - at)) / 20)),
      step,
    );
    await frame();
  }
});
await measure('search', async () => {
  await root.evaluate((it) => it.querySelector('.search')?.focus());
  for (const key of ['f', '6', '4', 'Backspace', 'Backspace', 'Backspace']) await page.keyboard.press(key).then(frame);
});
await measure('click', async () => {
  for (let clicks = 0; clicks < CLICKS; clicks += 1)
    await click('.row:not([data-origin]) .option[aria-disabled=false]:last-child');
  await click('.undo');
});
await measure('conflict', async () => {
  await click('.option[aria-disabled=true]');
  await click('dialog .icon');
});
await measure('complete', () => click('.overview .action'));
await measure('summary', () => click('.dock .primary'));

for (const cleanup of cleanups) await cleanup();
await shop.close();
