// Runs every formatter's check, linter and type checker, and fails if one of them does.

import { installRustLinters } from './install.mjs';
import { fail, npmTool, passes } from './shell.mjs';

// The TypeScript sources import generated files.
await import('./build.mjs');
installRustLinters();

const checks = {
  rustfmt: ['cargo', ['fmt', '--all', '--check']],
  clippy: ['cargo', ['clippy', '--workspace', '--all-targets', '--', '-D', 'warnings']],
  biome: npmTool('@biomejs/biome/bin/biome', 'ci', '--error-on-warnings'),
  tsc: npmTool('typescript/bin/tsc', '--strict', '--project', 'web/page/tsconfig.json'),
  publint: npmTool('publint/src/cli.js', '--strict'),
};
const failed = Object.keys(checks).filter((name) => !passes(...checks[name]));
if (failed.length > 0) fail(`checks failed: ${failed.join(', ')}`);
