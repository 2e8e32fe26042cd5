// Takes along the pictures that `image` attributes name. The model's text stays as it is, so the site's presentation
// gives each option the address of its copy, and that comes before the attribute.

import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { EnumerationOutline } from '../../index.js';
import { Columns } from '../../shop/columns.js';
import type { FieldPresentation, OptionPresentation, Presentation } from '../../shop/presentation.js';
import { UsageError } from '../command.js';
import type { Files } from './assets.js';
import { addPicture, isRelative } from './presentation.js';

/** Adds the pictures to `files`. `model` is the name of the file that their addresses are relative to. */
export function withOptionPictures(
  presentation: Presentation,
  enumerations: EnumerationOutline[],
  model: string,
  files: Files,
): Presentation {
  const copies = new Map<string, string>();
  // These tables have no prototype, so that a type or an option may be named `constructor`.
  const types: Record<string, FieldPresentation> = Object.assign(Object.create(null), presentation.types);
  for (const enumeration of enumerations) {
    const { name } = enumeration;
    const columns = new Columns(enumeration);
    const options: Record<string, OptionPresentation> = Object.assign(Object.create(null), types[name]?.options);
    const pictured = columns.options.filter((option) => columns.look('image', option) && !options[option]?.image);
    for (const option of pictured) {
      const address = columns.look('image', option) as string;
      try {
        const image = copies.get(address) ?? copy(address, model, files);
        copies.set(address, image);
        options[option] = { ...options[option], image };
      } catch (error) {
        throw new UsageError(`${model}: the image of ${name}.${option}: ${(error as Error).message}`);
      }
    }
    if (pictured.length > 0) types[name] = { ...types[name], options };
  }
  return copies.size > 0 ? { ...presentation, types } : presentation;
}

/** A catalogue may come from somebody else, and must not get files from elsewhere on this machine published. */
function copy(address: string, model: string, files: Files): string {
  if (isRelative(address)) {
    const file = fileURLToPath(new URL(address, pathToFileURL(model)));
    const folder = dirname(model);
    if (!isWithin(folder, file) || !isWithin(realpathSync(folder), realFile(file, address)))
      throw new Error(`"${address}" leads out of the model's folder`);
  }
  return addPicture(address, model, files);
}

function realFile(file: string, address: string): string {
  try {
    return realpathSync(file);
  } catch {
    throw new Error(`cannot find the picture "${address}"`);
  }
}

function isWithin(folder: string, file: string): boolean {
  const way = relative(folder, file);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
