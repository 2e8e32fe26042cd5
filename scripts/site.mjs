// Bundles what every generated site has in common into `dist/site`. It takes the built package, as a user's bundler would.

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';

export async function bundleSite() {
  const { build, minify } = await import('vite');
  await build({
    configFile: false,
    logLevel: 'warn',
    base: './',
    worker: { format: 'es' },
    build: {
      outDir: 'dist/site',
      // The site's policy allows no `data:` addresses.
      assetsInlineLimit: 0,
      modulePreload: false,
      rolldownOptions: { input: 'web/site/page.js' },
    },
  });
  const { code } = await minify('service-worker.js', readFileSync('web/site/service-worker.js', 'utf8'));
  writeFileSync('dist/site/service-worker.js', code);
  for (const name of ['index.html', 'icon.svg', 'icon-192.png', 'icon-512.png']) {
    copyFileSync(`web/site/${name}`, `dist/site/${name}`);
  }
}
