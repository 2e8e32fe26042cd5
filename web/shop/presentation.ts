// The presentation file, as docs/presentation.md describes it. Nothing of a file is used before it has passed here.

import type { Layout, Scalar } from '../generated/types.js';
import { ENGLISH } from './words.js';

export interface OptionPresentation {
  label?: string;
  description?: string;
  image?: string;
  swatch?: string;
  surcharge?: number;
}

export interface FieldPresentation {
  label?: string;
  description?: string;
  image?: string;
  unit?: string;
  surcharge?: number;
  hidden?: boolean;
  options?: Record<string, OptionPresentation>;
}

export type Condition = Record<string, Scalar | Scalar[]>;

export interface Presentation {
  version: 1;
  title?: string;
  description?: string;
  language?: string;
  currency?: string;
  timeUnit?: string;
  price?: string;
  totals?: string[];
  surcharge?: string;
  picture?: { alt?: string; layers: { image: string; when?: Condition; unless?: Condition }[] };
  groups?: { label: string; description?: string; fields: string[] }[];
  fields?: Record<string, FieldPresentation>;
  types?: Record<string, FieldPresentation>;
  translations?: Record<string, { texts?: Record<string, string>; words?: Record<string, string> }>;
}

export const NO_PRESENTATION: Presentation = { version: 1 };

/** Returns a checked copy of a value, or throws a message that names its place. */
type Reader = (value: unknown, place: string) => unknown;

function refuse(place: string, fault: string): never {
  throw new Error(`${place || 'the file'} ${fault}`);
}

function leaf(expected: string, accepts: (value: unknown) => boolean): Reader {
  return (value, place) => (accepts(value) ? value : refuse(place, `must be ${expected}`));
}

function list(item: Reader): Reader {
  return (value, place) =>
    Array.isArray(value) ? value.map((each, at) => item(each, `${place}[${at}]`)) : refuse(place, 'must be a list');
}

/** The copy has no prototype, so that a field may be named `constructor`. */
function table(readerOf: (key: string, place: string) => Reader): Reader {
  return (value, place) => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(place, 'must be an object');
    const copy = Object.create(null);
    for (const [key, each] of Object.entries(value)) {
      const inner = place ? `${place}.${key}` : key;
      if (each !== undefined) copy[key] = readerOf(key, inner)(each, inner);
    }
    return copy;
  };
}

function record(readers: Record<string, Reader>, ...required: string[]): Reader {
  const unknown = `is not a known key; those are ${Object.keys(readers).join(', ')}`;
  const read = table((key, place) => (Object.hasOwn(readers, key) ? (readers[key] as Reader) : refuse(place, unknown)));
  return (value, place) => {
    const copy = read(value, place) as object;
    for (const key of required) if (!(key in copy)) refuse(place, `needs "${key}"`);
    return copy;
  };
}

export function isLanguageTag(tag: unknown): tag is string {
  try {
    return typeof tag === 'string' && Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

const text = leaf('a text', (value) => typeof value === 'string');
const amount = leaf('a number', Number.isFinite);
const language = leaf('a language tag such as "de" or "pt-BR"', isLanguageTag);
const isScalar = (value: unknown) => ['string', 'number', 'boolean'].includes(typeof value);
const condition = table(() => leaf('a value or a list of values', (value) => [value].flat().every(isScalar)));

/** A picture's absolute address, unless it is of a kind that is not safe to show. */
export function pictureAddress(address: string, base: string): string | undefined {
  const url = URL.canParse(address, base) ? new URL(address, base).href : '';
  // The page's own scheme is for relative addresses in an app that is not served over HTTP.
  const isSafe = /^(https?:|data:image\/)/i.test(url) || (url !== '' && !URL.canParse(address));
  return isSafe ? url : undefined;
}

function fileReader(base: string): Reader {
  const image: Reader = (value, place) =>
    pictureAddress(text(value, place) as string, base) ??
    refuse(place, 'must be a relative, http(s) or data:image/ address');
  // Only a browser knows what a colour is, so elsewhere any text passes.
  const isColour = (value: unknown) => typeof value === 'string' && (globalThis.CSS?.supports('color', value) ?? true);
  const swatch = leaf('a CSS colour', isColour);
  const named = { label: text, description: text, image, surcharge: amount };
  const option = record({ ...named, swatch });
  const hidden = leaf('true or false', (value) => typeof value === 'boolean');
  const field = record({ ...named, unit: text, hidden, options: table(() => option) });
  const words = table((key, place) => (Object.hasOwn(ENGLISH, key) ? text : refuse(place, 'is not a known word')));
  const translation = record({ texts: table(() => text), words });
  return record(
    {
      version: leaf('1', (value) => value === 1),
      title: text,
      description: text,
      language,
      currency: leaf('a code such as "EUR"', (value) => typeof value === 'string' && /^[A-Z]{3}$/.test(value)),
      timeUnit: text,
      price: text,
      totals: list(text),
      surcharge: text,
      picture: record(
        { alt: text, layers: list(record({ image, when: condition, unless: condition }, 'image')) },
        'layers',
      ),
      groups: list(record({ label: text, description: text, fields: list(text) }, 'label', 'fields')),
      fields: table(() => field),
      types: table(() => field),
      translations: table((tag, place) => {
        language(tag, place);
        return translation;
      }),
    },
    'version',
  );
}

/** Checks a parsed file, and makes the addresses of its pictures absolute. */
export function readPresentation(file: unknown, base: string): Presentation {
  const version = (file as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > 1) refuse('', `has version ${version}, which needs a later coomkit`);
  return fileReader(base)(file, '') as Presentation;
}

/** The part of a presentation that the engine arranges the form and the bill by. */
export function layoutOf({ price, totals = [], groups = [], fields = {}, types = {} }: Presentation): Layout {
  const names = (looks: Record<string, FieldPresentation>, isHidden: boolean) =>
    Object.keys(looks).filter((name) => looks[name]?.hidden === isHidden);
  return {
    price,
    totals,
    groups: groups.map((group) => group.fields),
    hiddenFields: names(fields, true),
    shownFields: names(fields, false),
    hiddenTypes: names(types, true),
  };
}
