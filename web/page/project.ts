// The files that are edited together.

import { isDataFile, isWorkbook } from '../api/data-files.js';
import { needsFullReader } from '../worker/edition.js';

export interface ProjectFile {
  name: string;
  /** Of a workbook: its bytes in Base64. */
  text: string;
}

export interface Project {
  id: string;
  title: string;
  files: ProjectFile[];
  /** The address of each picture, by its path from the presentation file or by its name alone. */
  pictures: Record<string, string>;
}

export interface Place {
  file: string;
  line: number;
  /** In code points, from 1. */
  column?: number;
}

/** A `foreign` file is a model that is no COOM text: facts or a feature model. */
export function kindOf(name: string): 'model' | 'foreign' | 'data' | 'tests' | 'variant' | 'presentation' | 'picture' {
  if (needsFullReader(name)) return 'foreign';
  if (isDataFile(name)) return 'data';
  if (/\.vdm$/i.test(name)) return 'variant';
  if (/\.test$/i.test(name)) return 'tests';
  if (/\.json$/i.test(name)) return 'presentation';
  return /\.(svg|png|jpe?g|webp|gif|avif)$/i.test(name) ? 'picture' : 'model';
}

export const isCoom = ({ name }: ProjectFile) => ['model', 'tests'].includes(kindOf(name));
export const isPresentation = ({ name }: ProjectFile) => kindOf(name) === 'presentation';
export const isVariant = ({ name }: ProjectFile) => kindOf(name) === 'variant';

export function contentsOf({ name, text }: ProjectFile): string | Uint8Array<ArrayBuffer> {
  return isWorkbook(name) ? Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)) : text;
}

/** What `load` takes. */
export function sourcesOf({ files }: Project): { name: string; source: string | Uint8Array }[] {
  return files
    .filter((file) => !isPresentation(file) && !isVariant(file))
    .map((file) => ({ name: file.name, source: contentsOf(file) }));
}

export function titleOf(name: string): string {
  const words = name.replace(/\.[^.]*$/, '').replace(/[-_]+/g, ' ') || name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function newId(): string {
  // `randomUUID` is missing where the page is served over plain HTTP to another machine.
  return crypto.getRandomValues(new Uint32Array(3)).join('-');
}
