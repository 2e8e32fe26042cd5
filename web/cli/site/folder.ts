// Writes a site into a folder that may hold other files. A file is replaced or deleted only if the folder's record
// has it with the very content that it has now, and nothing is written through a symbolic link.

import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, type Stats, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UsageError } from '../command.js';
import { digest, type Files } from './assets.js';

const RECORD = '.coomkit-site.json';
const OWN_PATH = /^(\w[\w.-]*\/)?\w[\w.-]*$/;

interface Written {
  path: string;
  sha256: string;
}

export function writeSite(folder: string, files: Files): void {
  mkdirSync(folder, { recursive: true });
  const own = readRecord(folder).filter(({ path, sha256 }) => contentAt(folder, path) === sha256);
  const ownPaths = new Set(own.map(({ path }) => path));

  const writing: Written[] = [];
  const foreign: string[] = [];
  for (const [path, content] of files) {
    const [sha256, found] = [digest(content), contentAt(folder, path)];
    if (found === 'nothing' || ownPaths.has(path)) writing.push({ path, sha256 });
    else if (found !== sha256) foreign.push(path);
  }
  if (foreign.length > 0) throw inTheWay(folder, foreign);

  // Both generations are on record meanwhile, so that a run that is interrupted can be repeated.
  writeRecord(folder, [...own, ...writing]);
  for (const { path } of writing) replace(join(folder, path), files.get(path) as Uint8Array);
  for (const path of ownPaths) if (!files.has(path)) rmSync(join(folder, path));
  writeRecord(folder, writing);
}

function inTheWay(folder: string, paths: string[]): UsageError {
  const listed = paths.slice(0, 5).map((path) => join(folder, path));
  const rest = paths.length > listed.length ? ` and ${paths.length - listed.length} more` : '';
  return new UsageError(
    `refusing to overwrite what "coomkit site" did not write, or what has changed since: ${listed.join(', ')}${rest}\n` +
      'Move that away, or choose another folder. Nothing was written.',
  );
}

const inspect = (path: string): Stats | undefined => lstatSync(path, { throwIfNoEntry: false });

/** A file's digest, 'nothing', or 'obstacle'. Paths are at most one folder deep. */
function contentAt(folder: string, path: string): string {
  if (path.includes('/') && inspect(join(folder, dirname(path)))?.isDirectory() === false) return 'obstacle';
  const found = inspect(join(folder, path));
  if (!found) return 'nothing';
  return found.isFile() ? digest(readFileSync(join(folder, path))) : 'obstacle';
}

/** A server, or a later run, never sees half a file. */
function replace(file: string, content: Uint8Array | string): void {
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, content, { flag: 'wx' });
  renameSync(draft, file);
}

function readRecord(folder: string): Written[] {
  const found = inspect(join(folder, RECORD));
  if (!found) return [];
  try {
    const { version, files } = JSON.parse(readFileSync(join(folder, RECORD), 'utf8'));
    const isSound = ({ path, sha256 }: Written) => OWN_PATH.test(path) && /^[0-9a-f]{64}$/.test(sha256);
    if (found.isFile() && version === 1 && files.every(isSound)) return files;
  } catch {}
  throw inTheWay(folder, [RECORD]);
}

function writeRecord(folder: string, files: Written[]): void {
  replace(join(folder, RECORD), `${JSON.stringify({ version: 1, files }, undefined, 1)}\n`);
}
