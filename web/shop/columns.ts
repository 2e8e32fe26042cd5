// An enumeration's attributes, read by option. The values stay where the outline has them, as there may be 100,000.

import type { AttributeOutline, EnumerationOutline, Scalar } from '../api/types.js';

const LOOKS = ['label', 'description', 'image'] as const;

/** A text attribute of one of these names says how its option looks. */
export type LookName = (typeof LOOKS)[number];

/** The outline has no types, and gives a decimal as text where a double would not keep it. One number or a unit tells. */
export function isNumeric({ unit, values }: AttributeOutline): boolean {
  return unit !== undefined || values.some((value) => typeof value === 'number');
}

export function isText(attribute: AttributeOutline): boolean {
  return typeof attribute.values[0] === 'string' && !isNumeric(attribute);
}

export class Columns {
  readonly options: string[];
  /** The attributes that are not looks. */
  readonly facts: AttributeOutline[] = [];
  readonly #looks = new Map<string, AttributeOutline>();
  #rows: Map<Scalar, number> | undefined;

  constructor({ options, attributes }: EnumerationOutline) {
    this.options = options;
    for (const attribute of attributes) {
      if (LOOKS.includes(attribute.name as LookName) && isText(attribute)) this.#looks.set(attribute.name, attribute);
      else this.facts.push(attribute);
    }
  }

  value(attribute: AttributeOutline | undefined, option: Scalar): Scalar | undefined {
    if (!attribute) return undefined;
    if (!this.#rows) {
      this.#rows = new Map();
      for (let row = 0; row < this.options.length; row++) this.#rows.set(this.options[row] as string, row);
    }
    return attribute.values[this.#rows.get(option) ?? -1];
  }

  fact(name: string | undefined): AttributeOutline | undefined {
    return this.facts.find((attribute) => attribute.name === name);
  }

  /** An empty text means that the option has none. */
  look(name: LookName, option: Scalar): string | undefined {
    const text = this.value(this.#looks.get(name), option) as string | undefined;
    return text?.trim() ? text : undefined;
  }
}
