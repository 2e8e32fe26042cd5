// Builds the package and serves the page. Arguments other than --quick go to Vite: `npm start -- --port 8080`.

import { npmTool, passes } from './shell.mjs';

await import('./build.mjs');
const flags = process.argv.slice(2).filter((flag) => flag !== '--quick');
process.exitCode = passes(...npmTool('vite/bin/vite.js', 'web/page', ...flags)) ? 0 : 1;
