// Views travel as packed changes, out of wasm and out of a worker. `crates/wasm/src/packing.rs` describes the form.
// No view is mutated, and a field that has not changed keeps its object, so a renderer can compare by identity.

import type { Changes, Field, Scalar } from '../generated/types.js';
import type { View } from './types.js';

interface Pattern {
  field: Field;
  available?: number[];
}

type Placement = [pattern: number, path: string, name: string, parent: string | null, index: number | null];

interface PackedChanges extends Omit<Changes, 'fields'> {
  needs?: string[];
  patterns: Pattern[];
  placements: Placement[];
}

/** Puts together the views of one configuration. It must be given all of its changes, in order. */
export class Unpacker {
  #fields: Field[] = [];
  /** The options that were last sent, by the name of their type. */
  readonly #options = new Map<string | undefined, Scalar[]>();

  unpack(json: string): View {
    const { places, patterns, placements, messages, ...verdict }: PackedChanges = JSON.parse(json);
    const unplaced = patterns.map((pattern) => this.#withOptions(pattern));
    const changed = placements.map((placement) => placed(unplaced[placement[0]] as Field, placement));
    const fields = places ? this.#fields.slice() : changed;
    places?.forEach((place, at) => {
      fields[place] = changed[at] as Field;
    });
    this.#fields = fields;
    return { ...verdict, fields, messages };
  }

  #withOptions({ field, available }: Pattern): Field {
    if (!available) return field;
    if (field.options.length > 0) this.#options.set(field.typeName, field.options);
    const options = this.#options.get(field.typeName) ?? [];
    return { ...field, options, available: available.map((index) => options[index] as Scalar) };
  }
}

/** Each field has lists of its own, so a caller who sorts one in place disturbs no other field and no later view. */
function placed(pattern: Field, placement: Placement): Field {
  // Destructuring would take an iterator for each of thousands of fields, in code that is not yet optimised.
  const field = { ...pattern };
  field.path = placement[1];
  field.name = placement[2];
  if (placement[3] !== null) field.parent = placement[3];
  if (placement[4] !== null) field.index = placement[4];
  field.options = pattern.options.slice();
  field.available = pattern.available.slice();
  if (pattern.hiddenOptions) field.hiddenOptions = pattern.hiddenOptions.slice();
  return field;
}
