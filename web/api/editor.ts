// The entry `coomkit/editor`. Whatever is exported here stays, in all later releases.

import * as wasm from '../generated/coomkit.js';
import { asBytes, asOffset } from './arguments.js';
import { callEngine, startEngine } from './engine.js';
import type { Diagnostic, Source } from './types.js';

/** In the order of `Category` in Rust. */
const CATEGORIES = [
  'keyword',
  'type',
  'feature',
  'option',
  'attribute',
  'variable',
  'function',
  'number',
  'unit',
  'text',
  'comment',
  'operator',
] as const;

/** Later releases may add to these. */
export type Category = (typeof CATEGORIES)[number];

/** Offsets count UTF-16 code units from 0, as the indices of a string do. */
export interface TextRange {
  from: number;
  to: number;
}

export interface Highlight extends TextRange {
  category: Category;
}

export interface Suggestion {
  label: string;
  category: Category;
  /** The type of a feature, an attribute or an option. */
  detail?: string;
}

/** What can replace the name in the range, the likeliest first. The list is not narrowed to what is typed. */
export interface Suggestions extends TextRange {
  items: Suggestion[];
}

export interface Definition extends TextRange {
  /** An index into the texts. */
  file: number;
}

/** One text, or several that are read together. They need not be free of errors. */
export type Texts = string | readonly string[];

export interface FileOption {
  /** The index of the text that the offsets are in, 0 unless given. */
  file?: number;
}

/** One sheet of a workbook, or a CSV file. Rows and columns count from 0. */
export interface SheetPreview {
  /** Empty for a CSV file. */
  name: string;
  /** How many rows have something. */
  height: number;
  /** The first 200 of those, and each later one that has a diagnostic. */
  rows: [row: number, cells: string[]][];
  marks: [row: number, column: number, diagnostic: number][];
}

export interface EditorServices {
  /** The tokens that reach into a range, in order. */
  highlight(texts: Texts, options?: FileOption & Partial<TextRange>): Highlight[];
  suggest(texts: Texts, offset: number, options?: FileOption): Suggestions | null;
  /** Where the name at an offset is declared. */
  definition(texts: Texts, offset: number, options?: FileOption): Definition | null;
  /** A file's text as `load` reads it, which is what diagnostics count in. `null` if the bytes are no text. */
  decode(bytes: ArrayBuffer | ArrayBufferView): string | null;
  /** The sheets of a data file as `load` reads them, with each of that file's diagnostics on its cell. */
  preview(name: string, source: Source, diagnostics?: Diagnostic[]): SheetPreview[];
}

function asTexts(texts: Texts): string[] {
  const list = Array.isArray(texts) ? texts : [texts];
  if (list.every((text) => typeof text === 'string')) return list;
  throw new TypeError('the texts are a string or a list of strings');
}

const services: EditorServices = {
  highlight(texts, { file = 0, from = 0, to = Number.POSITIVE_INFINITY } = {}) {
    const flat = callEngine(() => wasm.highlight(asTexts(texts), asOffset(file), asOffset(from), asOffset(to)));
    return Array.from({ length: flat.length / 3 }, (_, at) => {
      return { from: flat[3 * at], to: flat[3 * at + 1], category: CATEGORIES[flat[3 * at + 2] ?? 0] } as Highlight;
    });
  },

  suggest(texts, offset, { file = 0 } = {}) {
    const flat = callEngine(() => wasm.suggest(asTexts(texts), asOffset(file), asOffset(offset)));
    if (!flat) return null;
    const items: Suggestion[] = [];
    for (let at = 2; at < flat.length; at += 3) {
      const [label, category, detail] = flat.slice(at, at + 3);
      items.push({ label, category: CATEGORIES[category] as Category, ...(detail && { detail }) });
    }
    return { from: flat[0], to: flat[1], items };
  },

  definition(texts, offset, { file = 0 } = {}) {
    const flat = callEngine(() => wasm.definition(asTexts(texts), asOffset(file), asOffset(offset)));
    return flat ? ({ file: flat[0], from: flat[1], to: flat[2] } as Definition) : null;
  },

  decode: (bytes) => callEngine(() => wasm.decode(asBytes(bytes))) ?? null,

  preview(name, source, diagnostics = []) {
    const marks = diagnostics.map(({ line, column, message }) => [line, column, message]);
    return callEngine(() => wasm.preview(String(name), asBytes(source), marks));
  },
};

/** Starts the engine on this thread. The services are synchronous, and each call reads all the texts. */
export async function loadEditorServices(): Promise<EditorServices> {
  await startEngine();
  return services;
}
