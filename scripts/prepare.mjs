// npm runs this when another project installs coomkit from git or from a folder, which needs a build. It also runs it
// for `npm install`, `npm ci`, `npm pack` and `npx coomkit` in the checkout, which do not: packing builds in `prepack`.

import { realpathSync } from 'node:fs';
import { root } from './shell.mjs';

const project = process.env.npm_config_local_prefix ?? process.env.INIT_CWD ?? root;
if (realpathSync(project) !== realpathSync(root)) await import('./build.mjs');
