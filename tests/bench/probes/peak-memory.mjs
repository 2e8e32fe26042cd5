// Preloaded into every measured Node process.

import { isMainThread } from 'node:worker_threads';
import { peakMegabytes, report } from './channel.mjs';

if (isMainThread) process.on('exit', () => report({ mb: peakMegabytes() }));
