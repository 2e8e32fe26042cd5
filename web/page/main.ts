// The shell around the element: it offers the examples, and opens a file from the user's disk.

import '../element/index.js';
import { readable } from '../element/wording.js';
import type { Source } from '../worker/index.js';

const FIRST_EXAMPLE = 'kids-bike.coom';

const sources = import.meta.glob<string>('../../examples/*.coom', { query: '?raw', import: 'default', eager: true });
const examples = new Map(Object.entries(sources).map(([path, source]) => [path.replace(/.*\//, ''), source]));

const picker = document.querySelector('#examples') as HTMLSelectElement;
const fileInput = document.querySelector('#file') as HTMLInputElement;
const heading = document.querySelector('#title') as HTMLElement;

function titleOf(name: string): string {
  return readable(name.replace(/\.[^.]*$/, '').replaceAll('-', ' '));
}

function show(name: string, source: Source): void {
  heading.textContent = titleOf(name);
  document.title = `${titleOf(name)} · coomkit`;
  void document.querySelector('coom-configurator')?.open(source, { name });
}

function showExample(): void {
  show(picker.value, examples.get(picker.value) ?? '');
}

async function showFile(file: File | undefined): Promise<void> {
  if (!file) return;
  picker.value = '';
  show(file.name, await file.arrayBuffer());
  // Or choosing the same file again, after editing it, would be no change.
  fileInput.value = '';
}

picker.append(Object.assign(new Option('Examples', ''), { disabled: true }));
picker.append(...[...examples.keys()].map((name) => new Option(titleOf(name), name)));
picker.value = FIRST_EXAMPLE;
picker.addEventListener('change', showExample);
fileInput.addEventListener('change', () => showFile(fileInput.files?.[0]));
showExample();
