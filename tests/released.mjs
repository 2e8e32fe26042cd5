// A sample of each stored format, as the first release wrote it. Every later release must open them whole.

import { readFileSync } from 'node:fs';

export const released = (name) => readFileSync(new URL(`released/${name}`, import.meta.url), 'utf8');

export const DECISIONS = ['colour=Grün', 'bulbs=3', 'dimmer=true', 'dimmer.remote=true', 'spare=false'];
