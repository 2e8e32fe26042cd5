// A probe's end of the pipes that `child.mjs` opens.

import { writeFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';

export const readTask = () => json(process.stdin);

export function report(figures) {
  writeFileSync(3, `${JSON.stringify(figures)}\n`);
}

export const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;
