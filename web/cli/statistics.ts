// What `--stats` prints. It goes to standard error, so that a result can still be piped.

import { hasCrashed } from '../api/engine.js';
import type { Configuration } from '../index.js';
import { columns, printAside } from './terminal.js';

export function printStatistics(configuration: Configuration, asJson: boolean): void {
  if (hasCrashed()) return;
  const statistics = configuration.statistics();
  const words = (name: string): string => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  const rows = Object.entries(statistics).map(([name, count]) => [`  ${words(name)}`, String(count)]);
  printAside(asJson ? JSON.stringify(statistics) : `statistics:\n${columns(rows)}`);
}
