// A project's presentation file, as the element takes it.

import type { Presentation } from '../element/index.js';
import type { Diagnostic } from '../worker/index.js';
import { isPresentation, type Project } from './project.js';

/** Puts the project's pictures in place of their paths. Whatever is wrong beyond the syntax, the element reports. */
export function presentationOf({ files, pictures }: Project): { presentation?: Presentation; faults: Diagnostic[] } {
  const file = files.find(isPresentation);
  if (!file) return { faults: [] };
  const addresses = new Map(Object.entries(pictures));
  const resolve = (key: string, value: unknown) => {
    if (key !== 'image' || typeof value !== 'string') return value;
    return addresses.get(value.replace(/^\.\//, '')) ?? addresses.get(value.replace(/.*\//, '')) ?? value;
  };
  try {
    const presentation = JSON.parse(file.text, resolve);
    // The element would take a string for an address, and fetch it.
    if (typeof presentation === 'string') throw new SyntaxError('it is not an object');
    return { presentation, faults: [] };
  } catch (error) {
    const { message } = error as Error;
    const [line = 1, column = 1] = /line (\d+) column (\d+)/.exec(message)?.slice(1).map(Number) ?? [];
    const place = { file: file.name, line, column, endLine: line, endColumn: column + 1 };
    return { faults: [{ ...place, severity: 'error', message: 'this is not valid JSON', hints: [message] }] };
  }
}
