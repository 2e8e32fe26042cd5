// A worker starts with the lean edition of the engine, and gives way to one with the full edition when a call needs it.

import { isWorkbook } from '../api/data-files.js';
import type { Edition, LoadOptions, SourceFile } from '../api/types.js';
import type { Request } from './protocol.js';

export interface EditionOption {
  /** `'full'` saves a second start where `check`, `test` or another call that needs it will follow. */
  edition?: Edition;
}

/** @internal The calls behind the feature `full` of the crate `coomkit-wasm`. */
export const FULL_ONLY = new Set([
  'check',
  'traps',
  'published',
  'test',
  'groundTables',
  'input',
  'sample',
  'convert',
  'evaluate',
]);

/** Whether a model file's name picks a reader that only the full edition has: every one but that of COOM text. */
export const needsFullReader = (name: unknown): boolean => /\.(lp|uvl|xfm)$/i.test(String(name));

/** @internal */
export function needsFullEdition({ method, args }: Request): boolean {
  if (method !== 'load' && method !== 'missingDataFiles') return FULL_ONLY.has(method);
  const [source, { name, edition }] = args as [unknown, LoadOptions & EditionOption];
  const names = Array.isArray(source) ? source.map((file?: SourceFile) => file?.name) : [name];
  return edition === 'full' || names.some(needsFullReader) || names.some(isWorkbook);
}
