// A folder for generated models and for what the peer leaves behind. It goes when the run ends.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const scratch = mkdtempSync(join(tmpdir(), 'coomkit-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function writeScratch(name, text) {
  const file = join(scratch, name);
  writeFileSync(file, text);
  return file;
}
