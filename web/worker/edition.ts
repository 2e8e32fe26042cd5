// A worker starts with the lean edition of the engine, and gives way to one with the full edition when a call needs it.

import type { Edition, LoadOptions, SourceFile } from '../api/types.js';
import type { Request } from './protocol.js';

export interface EditionOption {
  /** `'full'` saves a second start where `check`, `test` or another call that needs it will follow. */
  edition?: Edition;
}

/** The calls behind the feature `full` of the crate `coomkit-wasm`. */
const FULL_ONLY = new Set(['check', 'test', 'groundTables', 'input', 'sample', 'convert']);

export const holdsFacts = (name: unknown): boolean => /\.lp$/i.test(String(name));

/** @internal */
export function needsFullEdition({ method, args }: Request): boolean {
  if (method !== 'load') return FULL_ONLY.has(method);
  const [source, { name, edition }] = args as [unknown, LoadOptions & EditionOption];
  const names = Array.isArray(source) ? source.map((file?: SourceFile) => file?.name) : [name];
  return edition === 'full' || names.some(holdsFacts);
}
