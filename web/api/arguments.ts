// The bindings trust their arguments' types, and callers in plain JavaScript have no compiler to check them.

import { CoomError } from './error.js';
import { parseJson } from './json.js';
import type { Edit, Saved, Scalar, Source } from './types.js';

export function asBytes(source: Source): Uint8Array {
  if (typeof source === 'string') return new TextEncoder().encode(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw new TypeError('a source is a string, an ArrayBuffer or a Uint8Array');
}

export function asPath(path: string): string {
  if (typeof path === 'string') return path;
  throw new CoomError('path', `a path is a string, not ${String(path)}`);
}

export function asExpression(expression: string): string {
  if (typeof expression === 'string') return expression;
  throw new TypeError(`an expression is a string, not ${String(expression)}`);
}

export function asRule(rule: string | undefined): string | undefined {
  if (rule === undefined || typeof rule === 'string') return rule;
  throw new TypeError(`a rule's name is a string, not ${String(rule)}`);
}

/** A bigint goes as its digits, which Rust reads exactly. */
export function asScalar(value: Scalar | bigint): Scalar {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  throw new CoomError('value', `a value is a string, a Boolean, a finite number or a bigint, not ${String(value)}`);
}

export function asEdits(edits: Edit[]): Edit[] {
  if (!Array.isArray(edits) || !edits.every((edit) => typeof edit === 'object' && edit !== null))
    throw new TypeError('the decisions are a list of { path, action, value }');
  return edits.map(({ path, action, value }) => {
    if (!['set', 'add', 'exclude', 'unset'].includes(action))
      throw new CoomError('input', `an action is "set", "add", "exclude" or "unset", not ${String(action)}`);
    // A saved decision to add or to exclude has the value that says the same.
    if (action !== 'set' && value !== undefined && (action === 'unset' || value !== (action === 'add')))
      throw new CoomError('input', `the action "${action}" on ${String(path)} takes no value; use "set"`);
    return action === 'set'
      ? { path: asPath(path), action, value: asScalar(value as Scalar) }
      : { path: asPath(path), action };
  });
}

export function asSeconds(seconds: number | undefined): number | undefined {
  if (seconds === undefined || (typeof seconds === 'number' && seconds >= 0)) return seconds;
  throw new TypeError(`a time limit is a number of seconds, not ${String(seconds)}`);
}

export function asLimit(limit: number): number {
  if (limit >= 1) return limit;
  throw new TypeError(`a limit is 1 or more, or Infinity for all, not ${limit}`);
}

export function asCount(count: number): number {
  if (Number.isInteger(count) && count >= 0 && count <= 1_000_000) return count;
  throw new TypeError(`a count is a whole number from 0 to 1,000,000, not ${count}`);
}

/** One past 32 bits would wrap around in wasm, and lies past any end. */
export function asOffset(offset: number): number {
  if (typeof offset === 'number' && offset >= 0) return Math.min(Math.floor(offset), 2 ** 32 - 1);
  throw new TypeError(`an offset or a limit is a number from 0 on, not ${String(offset)}`);
}

export function asSaved(saved: Saved | Source): unknown {
  try {
    const isFile = typeof saved === 'string' || saved instanceof ArrayBuffer || ArrayBuffer.isView(saved);
    return isFile ? parseJson(saved) : saved;
  } catch {
    throw new CoomError('input', 'this is no saved configuration (it is not JSON)');
  }
}
