// Reads the files that the arguments name, and keeps them for the excerpts in diagnostics.

import { closeSync, existsSync, openSync, readSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { parseJson } from '../api/json.js';
import { CoomError } from '../index.js';
import { UsageError } from './command.js';

/** Above the core's limit on a source, so that its message is the usual one; this only stops an endless pipe. */
const MAX_BYTES = 256 << 20;
const CHUNK_BYTES = 1 << 20;

export const filesRead = new Map<string, Uint8Array>();

function readBounded(name: string): Uint8Array {
  const descriptor = name === '-' ? 0 : openSync(name, 'r');
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let total = 0;
  for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
    chunks.push(Buffer.from(buffer.subarray(0, size)));
    total += size;
    if (total > MAX_BYTES) throw new CoomError('limit', `${name} is too large to read`);
  }
  if (name !== '-') closeSync(descriptor);
  return Buffer.concat(chunks);
}

/** The name `-` stands for standard input. */
export function readFile(name: string): { name: string; source: Uint8Array } {
  try {
    const source = readBounded(name);
    filesRead.set(name, source);
    return { name, source };
  } catch (error) {
    const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw reason ? new UsageError(`cannot read ${name}: ${reason}`) : error;
  }
}

/** A data file, from beside the model that refers to it. No symbolic link may lead out of that model's folder. */
export function readBeside(name: string, model: string): Uint8Array {
  const path = model.replace(/[^/\\]*$/, '') + name.replace(/^(\.\/)+/, '');
  if (!existsSync(path)) throw new Error(`there is no file ${path}`);
  const way = relative(realpathSync(dirname(model)), realpathSync(path));
  if (way.split(sep)[0] === '..' || isAbsolute(way))
    throw new Error(`${path} links to a file outside the model's folder`);
  return readFile(path).source;
}

export function isStepFile({ source }: { source: Uint8Array }): boolean {
  return /^\s*ISO-10303-21;/.test(new TextDecoder().decode(source.subarray(0, 64)));
}

export function readJson<Contents>(name: string): Contents {
  const { source } = readFile(name);
  try {
    return parseJson(source);
  } catch (error) {
    throw new UsageError(`${name} is not JSON: ${(error as Error).message}`);
  }
}
