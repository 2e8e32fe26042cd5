// Standard output and standard error. Writes are synchronous, because the engine reports from inside a call that
// never yields to the event loop: a stream would hold everything back, and would not notice a closed pipe.

import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const OUT = 1;
const ERR = 2;
const QUIET_SECONDS = 1;
const COLOURS = { error: 31, warning: 33, note: 36 };

const isTerminal = isatty(ERR) && process.env.TERM !== 'dumb';
let showsProgress = false;

function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A pipe that another process has made non-blocking is full: wait for the reader.
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (descriptor === ERR) return;
      else if (code === 'EPIPE' || code === 'ECONNRESET') process.exit(0);
      else throw error;
    }
  }
}

function clearProgress(): void {
  if (showsProgress) write(ERR, '\r\x1b[K');
  showsProgress = false;
}

/** A model's text must not steer the terminal that shows it. */
function withoutControls(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, '\uFFFD');
}

const cleanForOutput = isatty(OUT) ? withoutControls : (text: string) => text;

export function print(text: string): void {
  clearProgress();
  write(OUT, `${cleanForOutput(text)}\n`);
}

/** To standard error, as it is. */
export function printAside(text: string): void {
  clearProgress();
  write(ERR, `${text}\n`);
}

export function printNote(label: keyof typeof COLOURS, text: string): void {
  const heading = isTerminal && !process.env.NO_COLOR ? `\x1b[1;${COLOURS[label]}m${label}\x1b[0m` : label;
  printAside(`${heading}: ${withoutControls(text)}`);
}

/** Stays on a terminal until something else is printed. */
export function showActivity(text: string): void {
  if (!isTerminal) return;
  write(ERR, `\r${text}\x1b[K`);
  showsProgress = true;
}

export function showProgress(): void {
  const seconds = process.uptime();
  if (seconds >= QUIET_SECONDS) showActivity(`Solving… ${seconds.toFixed(1)} s`);
}

/** Rows of cells as aligned lines. */
export function columns(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  }
  const align = (row: string[]) => row.map((cell, at) => (at + 1 < row.length ? cell.padEnd(widths[at] ?? 0) : cell));
  return rows.map((row) => align(row).join('  ').trimEnd()).join('\n');
}
