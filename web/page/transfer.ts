// Files from the user's disk, and back to it.

import { isWorkbook } from '../api/data-files.js';
import { ask } from './editor/services.js';
import { contentsOf, kindOf, type ProjectFile } from './project.js';

export const MAX_BYTES = 64 * 2 ** 20;

export interface Arrival {
  /** Models first, since the first file's name picks the dialect. */
  files: ProjectFile[];
  pictures: Record<string, string>;
  complaints: string[];
}

function asAddress(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

async function readInto(arrival: Arrival, file: File): Promise<string | undefined> {
  const { name } = file;
  if (file.size > MAX_BYTES) return 'is larger than the limit of 64 MB';
  if (kindOf(name) === 'picture') {
    arrival.pictures[name] = await asAddress(file);
    return undefined;
  }
  if (arrival.files.some((other) => other.name === name)) return 'came twice, and only the first was opened';
  const text = isWorkbook(name)
    ? (await asAddress(file)).replace(/^[^,]*,?/, '')
    : await ask('decode', await file.arrayBuffer());
  if (text === null) return 'is not text in UTF-8, UTF-16 or Windows-1252';
  arrival.files.push({ name, text });
  return undefined;
}

export async function readFiles(files: File[]): Promise<Arrival> {
  const arrival: Arrival = { files: [], pictures: {}, complaints: [] };
  for (const file of files) {
    const complaint = await readInto(arrival, file).catch(() => 'could not be read');
    if (complaint) arrival.complaints.push(`${file.name} ${complaint}.`);
  }
  const rank = ({ name }: ProjectFile) =>
    ['model', 'foreign', 'data', 'tests', 'variant', 'presentation'].indexOf(kindOf(name));
  arrival.files.sort((a, b) => rank(a) - rank(b));
  return arrival;
}

export function download(file: ProjectFile): void {
  const href = URL.createObjectURL(new Blob([contentsOf(file)], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Listens while capturing, or the editor would paste a dropped file's text. */
export function acceptDrops(onFiles: (files: File[]) => void): void {
  const handle = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') onFiles([...event.dataTransfer.files]);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, handle, { capture: true });
}
