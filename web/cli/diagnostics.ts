// Prints diagnostics to standard error, each with its line of the source.

import { isWorkbook } from '../api/data-files.js';
import { decode } from '../generated/coomkit.js';
import type { Diagnostic } from '../index.js';
import { filesRead } from './files.js';
import { printNote } from './terminal.js';

/** How many characters of a long line are shown before the place, and in all. */
const LEAD = 60;
const WIDTH = 120;

const linesByFile = new Map<string, string[]>();

function lineOf(file: string, line: number): string | undefined {
  const bytes = isWorkbook(file) ? undefined : filesRead.get(file);
  if (bytes && !linesByFile.has(file)) linesByFile.set(file, decode(bytes)?.split('\n') ?? []);
  return linesByFile.get(file)?.[line - 1];
}

function excerpt({ file, line, column, endLine, endColumn }: Diagnostic, gutter: string): string[] {
  const characters = [...(lineOf(file, line) ?? '')];
  if (characters.length === 0) return [];
  const from = characters.length > WIDTH ? Math.max(0, column - 1 - LEAD) : 0;
  const to = Math.min(characters.length, from + WIDTH);
  const end = Math.min(to, endLine === line ? endColumn - 1 : to);
  const text = (start: number, stop: number) => characters.slice(start, stop).join('').replaceAll('\t', '    ');
  const before = (from > 0 ? '…' : '') + text(from, column - 1);
  const marks = '^'.repeat(Math.max(1, [...text(column - 1, end)].length));
  return [
    `${line} | ${before}${text(column - 1, to)}${to < characters.length ? '…' : ''}`,
    `${gutter} | ${' '.repeat([...before].length)}${marks}`,
  ];
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) {
    const { severity, message, file, line, column, hints } = diagnostic;
    const gutter = ' '.repeat(String(line).length);
    const place = `${gutter}--> ${file}:${line}:${column}`;
    const advice = hints.map((hint) => `${gutter} = hint: ${hint}`);
    printNote(severity, [message, place, ...excerpt(diagnostic, gutter), ...advice, ''].join('\n'));
  }
}
