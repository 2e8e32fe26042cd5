// Views travel as changes, out of wasm and out of a worker. No view is mutated, and a field that has not changed
// keeps its object, so a renderer can compare by identity.

import type { Changes, Field, View } from '../generated/types.js';

export function applyChanges(earlier: View | undefined, { places, ...changes }: Changes): View {
  if (!earlier || !places) return changes;
  const patched = earlier.fields.slice();
  for (const [at, place] of places.entries()) patched[place] = changes.fields[at] as Field;
  return { ...changes, fields: patched };
}

export function changesBetween(earlier: View | undefined, later: View): Changes {
  if (earlier?.fields.length !== later.fields.length) return later;
  const places = [...later.fields.keys()].filter((place) => later.fields[place] !== earlier.fields[place]);
  return { ...later, places, fields: places.map((place) => later.fields[place] as Field) };
}
