// Takes a presentation file along, with its pictures. They all become assets, so that the site needs no other origin
// and no `data:` addresses in its policy.

import { basename, extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseJson } from '../../api/json.js';
import { type Presentation, readPresentation } from '../../shop/presentation.js';
import { UsageError } from '../command.js';
import { readFile } from '../files.js';
import { addAsset, type Files } from './assets.js';

const PICTURE_ENDINGS = ['.svg', '.png', '.jpg', '.jpeg', '.webp', '.avif', '.gif'];

/** Adds the pictures to `files`, and returns the presentation for a file at the top of the site. */
export function gatherPresentation(name: string, files: Files): Presentation {
  const { source } = readFile(name);
  try {
    const parsed = parseJson<Presentation>(source);
    readPresentation(parsed, pathToFileURL(name).href);
    const { translations, ...rest } = parsed;
    // A translation may have the word "image" as a key. An entry of that name elsewhere is never a string.
    const relocate = (key: string, value: unknown) =>
      key === 'image' && typeof value === 'string' ? addPicture(value, name, files) : value;
    return { ...JSON.parse(JSON.stringify(rest, relocate)), translations };
  } catch (error) {
    throw new UsageError(`${name}: ${(error as Error).message}`);
  }
}

export function isRelative(address: string): boolean {
  return !/^\s*([a-z][a-z0-9+.-]*:|[/\\])/i.test(address);
}

/** Returns the address of the copy. `source` is the name of the file that names the picture. */
export function addPicture(address: string, source: string, files: Files): string {
  const { name, ending, read } = /^data:/i.test(address) ? inlinePicture(address) : localPicture(address, source);
  if (!PICTURE_ENDINGS.includes(ending)) {
    throw new Error(`"${address.slice(0, 80)}" is not a picture; a site takes ${PICTURE_ENDINGS.join(', ')}`);
  }
  const fragment = address.match(/#.*/s)?.[0] ?? '';
  return addAsset(files, name, ending, read()) + fragment;
}

function localPicture(address: string, source: string) {
  if (!isRelative(address)) {
    throw new Error(`a site holds all its pictures: save "${address}" as a file, and give its relative address`);
  }
  const file = fileURLToPath(new URL(address, pathToFileURL(source)));
  const ending = extname(file);
  return { name: basename(file, ending), ending: ending.toLowerCase(), read: () => readFile(file).source };
}

function inlinePicture(address: string) {
  const [, type = '', parameters = '', data = ''] = address.match(/^data:image\/([a-z]+)([^,]*),([^#]*)/i) ?? [];
  const bytes = Buffer.from(data).toString('latin1');
  const unescaped = bytes.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const read = () => Buffer.from(unescaped, /;base64$/i.test(parameters) ? 'base64' : 'latin1');
  return { name: 'picture', ending: `.${type.toLowerCase()}`, read };
}
