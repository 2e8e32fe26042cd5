// A browser and a plain static host on the loopback address.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/install.mjs';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };

async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(pathname)] ?? 'text/plain' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export async function browse(folder) {
  const server = await serve(folder);
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-quic'] });
  return {
    /** Opens a page for the length of a test, which fails if a script on it throws. */
    async open(test, path, options = {}) {
      const page = await browser.newPage(options);
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      test.after(() => page.close().then(() => assert.deepEqual(errors, [])));
      await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
      await settled(page);
      return page;
    },
    close: () => browser.close().then(() => server.close()),
  };
}

/** Waits until the configurator shows the outcome of all that was asked of it. */
export function settled(page) {
  return page.locator('.frame[aria-busy=false] > *').first().waitFor();
}
