// Fetching the model and its presentation.

import { parseJson } from '../api/json.js';
import { NO_PRESENTATION, type Presentation, readPresentation } from '../shop/presentation.js';
import type { SourceFile } from '../worker/index.js';

/** A presentation that cannot be used does not stop the product from being shown. */
export interface LoadedPresentation {
  presentation: Presentation;
  fault?: Error;
}

async function download(address: string): Promise<Response> {
  const response = await fetch(address).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(`${address} could not be fetched${response ? ` (status ${response.status})` : ''}`);
}

/** A space parts two addresses only after a model file's ending, so that a single address may have spaces. */
export function splitAddresses(addresses: string): string[] {
  return addresses.trim().split(/(?<=\.(?:coom|model|lp|uvl|xfm)(?:\?\S*)?)\s+/i);
}

const nameOf = (address: string): string => new URL(address, document.baseURI).pathname.split('/').pop() ?? '';

/** Fetches a data file from beside the model file that refers to it, which is among some addresses. */
export async function downloadBeside(addresses: string, name: string, model: string): Promise<ArrayBuffer> {
  const base = new URL(splitAddresses(addresses).find((address) => nameOf(address) === model) ?? '', document.baseURI);
  return (await download(new URL(name.split('/').map(encodeURIComponent).join('/'), base).href)).arrayBuffer();
}

export function downloadModel(addresses: string): Promise<SourceFile[]> {
  const file = async (address: string) => ({
    name: nameOf(address),
    source: await (await download(address)).arrayBuffer(),
  });
  return Promise.all(splitAddresses(addresses).map(file));
}

export async function loadPresentation(given: Presentation | string | undefined): Promise<LoadedPresentation> {
  if (!given) return { presentation: NO_PRESENTATION };
  try {
    if (typeof given !== 'string') return { presentation: readPresentation(given, document.baseURI) };
    const response = await download(given);
    const file = parseJson(await response.arrayBuffer());
    return { presentation: readPresentation(file, response.url || document.baseURI) };
  } catch (error) {
    const cause = `${error instanceof SyntaxError ? 'it is not JSON: ' : ''}${(error as Error).message}`;
    return { presentation: NO_PRESENTATION, fault: new Error(`The presentation file cannot be used: ${cause}.`) };
  }
}
