// The files under `assets/`. Each is named after its content, which lets the service worker keep it for good.

import { createHash } from 'node:crypto';

/** Contents by path. A path is relative to the site, and has only characters that an address takes as they are. */
export type Files = Map<string, Uint8Array>;

export function digest(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** What of a file's name is safe on every host and file system. */
export function slug(name: string, otherwise: string): string {
  const words = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join('-').slice(0, 60) ?? otherwise;
}

/** Returns the asset's path. */
export function addAsset(files: Files, name: string, ending: string, content: Uint8Array): string {
  const path = `assets/${slug(name, 'file')}-${digest(content).slice(0, 10)}${ending}`;
  files.set(path, content);
  return path;
}
