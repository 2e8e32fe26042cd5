// Puts a site together in memory, from a product and the runtime that the build has bundled into `dist/site`.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Dialect, EnumerationOutline } from '../../index.js';
import type { Presentation } from '../../shop/presentation.js';
import { needsFullReader } from '../../worker/edition.js';
import { addAsset, digest, type Files, slug } from './assets.js';
import { withOptionPictures } from './option-pictures.js';
import { gatherPresentation } from './presentation.js';

const RUNTIME = new URL('../../site/', import.meta.url);
const PRESENTATION = 'presentation.json';
const NOTICES = 'third-party-notices.txt';

export interface Product {
  /** The files that are read together. The first names the site. */
  models: { name: string; source: Uint8Array }[];
  /** The CSV files that those refer to, each with its name. */
  extracts: [string, string][];
  dialect: Dialect | undefined;
  hasProcess: boolean;
  hasTree: boolean;
  isExtended: boolean;
  /** The name of its presentation file. */
  presentation: string | undefined;
  enumerations: EnumerationOutline[];
}

/** Whether a visit fetches a file. The notices wait until someone follows the link to them. */
export const isDownloaded = (path: string): boolean => path !== NOTICES;

const readRuntime = (path: string) => readFileSync(new URL(path, RUNTIME));
const stemOf = (name: string) => basename(name, extname(name));
const json = (value: unknown) => Buffer.from(JSON.stringify(value));

export function siteContents(product: Product): Files {
  const files: Files = new Map();
  for (const { name, source } of product.models) {
    const own = modelName(name, product.dialect);
    // Files of one name keep it, each in a folder of its own.
    files.set(files.has(`product/${own}`) ? `product/${files.size + 1}/${own}` : `product/${own}`, source);
  }
  const models = [...files.keys()];
  // The page looks for a data file beside the first model file of a name.
  for (const [name, text] of product.extracts) files.set(`product/${name}`, Buffer.from(text));

  const shown: Presentation =
    product.presentation === undefined ? { version: 1 } : gatherPresentation(product.presentation, files);
  files.set(PRESENTATION, json(withOptionPictures(shown, product.enumerations, product.models[0]?.name ?? '', files)));
  const { title, description = '', language = 'en' } = shown;
  const name = title || readable(stemOf(product.models[0]?.name ?? ''));

  const edition = product.isExtended || models.some(needsFullReader) ? 'full' : 'lean';
  // The page asks for one edition of the engine only, and for the scripts of the schedule and the tree only if it has them.
  const unused = [
    edition === 'full' ? 'coomkit_lean_bg' : 'coomkit_bg',
    ...(product.hasProcess ? [] : ['process-']),
    ...(product.hasTree ? [] : ['tree-']),
  ];
  const bundled = readdirSync(new URL('assets/', RUNTIME))
    .filter((file) => !unused.some((start) => file.startsWith(start)))
    .map((file) => `assets/${file}`);
  for (const path of bundled) files.set(path, readRuntime(path));
  const entry = (ending: string) => bundled.find((path) => path.startsWith('assets/page-') && path.endsWith(ending));

  const addIcon = (icon: string, ending: string) => addAsset(files, icon, ending, readRuntime(icon + ending));
  const icons = [192, 512].map((size) => ({
    src: addIcon(`icon-${size}`, '.png'),
    sizes: `${size}x${size}`,
    type: 'image/png',
    purpose: 'any maskable',
  }));
  const app = { name, description, lang: language, start_url: './', scope: './', display: 'standalone', icons };
  files.set('manifest.json', json(app));
  files.set(NOTICES, readRuntime(`../${NOTICES}`));

  const page = fill(readRuntime('index.html').toString(), {
    title: name,
    headingClass: title ? 'repeated' : '',
    description,
    language,
    model: models.join(' '),
    edition,
    presentation: PRESENTATION,
    script: entry('.js'),
    style: entry('.css'),
    icon: addIcon('icon', '.svg'),
    touchIcon: icons[0]?.src,
  });
  files.set('index.html', Buffer.from(page));
  files.set('service-worker.js', serviceWorker(files));
  return files;
}

/**
 * It stays the same from one deployment to the next, as the decisions kept in a browser depend on it. In the page, the
 * ending alone picks the format and the dialect.
 */
function modelName(name: string, dialect: Dialect | undefined): string {
  const [stem, ending] = [stemOf(name), extname(name).toLowerCase()];
  // One UVL file imports another by its name.
  if (ending === '.uvl' && /^\w[\w-]*$/.test(stem)) return stem + ending;
  const ofCoom = (dialect ? dialect === 'suite' : ending === '.coom') ? '.coom' : '.model';
  return slug(stem, 'model') + (needsFullReader(name) ? ending : ofCoom);
}

function readable(stem: string): string {
  return (
    stem
      .replace(/[-_\s]+/g, ' ')
      .trim()
      .replace(/^./u, (first) => first.toUpperCase()) || 'Configurator'
  );
}

/** In one pass, so that a value that looks like a placeholder stays as it is. */
function fill(template: string, values: Record<string, string | undefined>): string {
  const escaped = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return template.replace(/\n(<!--.*-->)?\s*/g, '\n').replace(/{{(\w+)}}/g, (_, key) => escaped(values[key] ?? ''));
}

/** Any change to a file changes this script, which is what makes a browser fetch a new offline copy. */
function serviceWorker(files: Files): Uint8Array {
  const version = digest([...files].map(([path, content]) => `${path} ${digest(content)}`).join('\n')).slice(0, 16);
  const site = JSON.stringify({ version, files: [...files.keys()].filter(isDownloaded) });
  return Buffer.from(`const SITE=${site};\n${readRuntime('service-worker.js')}`);
}
