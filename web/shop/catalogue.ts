// What a list needs to know about a choice's options whatever has been decided: their texts, prices and orders.
// Each is worked out when it is first needed, and then kept. A row is an option's place in the catalogue.

import type { AttributeOutline, Field, Scalar } from '../api/types.js';
import { isNumeric, isText } from './columns.js';
import { folded } from './names.js';
import type { Wording } from './wording.js';

export type Order = 'catalogueOrder' | 'priceAscending' | 'priceDescending' | 'nameOrder';

const ROWS_AT_ONCE = 2000;

const catalogues = new WeakMap<Wording, Map<string, Catalogue>>();

/** The slots of a feature share one catalogue. The targets of a reference come and go, so theirs is not kept. */
export function catalogueOf(field: Field, wording: Wording): Catalogue {
  if (!wording.columns(field)) return new Catalogue(field, wording);
  const known = catalogues.get(wording) ?? new Map<string, Catalogue>();
  const feature = `${field.typeName} ${field.path.replace(/\[\d+\]/g, '')}`;
  const catalogue = known.get(feature) ?? new Catalogue(field, wording);
  catalogues.set(wording, known.set(feature, catalogue));
  return catalogue;
}

export class Catalogue {
  readonly options: Scalar[];
  readonly facts: AttributeOutline[];
  readonly price: AttributeOutline | undefined;
  readonly #field: Field;
  readonly #wording: Wording;
  readonly #searched: AttributeOutline[];
  readonly #texts: string[] = [];
  readonly #orders = new Map<Order, number[]>();
  #prices: number[] | undefined;

  constructor(field: Field, wording: Wording) {
    const columns = wording.columns(field);
    this.#field = field;
    this.#wording = wording;
    this.options = columns?.options ?? field.options;
    this.facts = columns?.facts ?? [];
    this.#searched = this.facts.filter(isText);
    const numeric = this.facts.filter(isNumeric);
    this.price =
      numeric.find(({ name }) => name === wording.presentation.surcharge) ??
      numeric.find(({ name }) => name.toLowerCase() === 'price');
  }

  /** Gathers the texts in short tasks, so that they are ready by the time the buyer types. */
  prepare(): void {
    this.#gather(this.#texts.length + ROWS_AT_ONCE);
    if (this.#texts.length < this.options.length) setTimeout(() => this.prepare());
  }

  /** What a search looks in, by row. */
  get texts(): string[] {
    this.#gather(this.options.length);
    return this.#texts;
  }

  /** By row. An option's surcharge in the presentation file stands in for the attribute, as it does on the screen. */
  get prices(): number[] {
    this.#prices ??= this.options.map((option, row) =>
      Number(this.#wording.given(this.#field, option).surcharge ?? this.price?.values[row]),
    );
    return this.#prices;
  }

  /** Rows that compare equal stay in the catalogue's order. */
  rows(order: Order): number[] {
    let rows = this.#orders.get(order);
    if (!rows) {
      rows = this.options.map((_, row) => row);
      if (order !== 'catalogueOrder') rows.sort(this.#comparison(order));
      this.#orders.set(order, rows);
    }
    return rows;
  }

  #comparison(order: Order): (one: number, other: number) => number {
    if (order === 'nameOrder') {
      const { compare } = new Intl.Collator(this.#wording.language, { numeric: true });
      const labels = this.options.map((option) => this.#wording.optionTexts(this.#field, option).label);
      return (one, other) => compare(labels[one] as string, labels[other] as string);
    }
    const { prices } = this;
    const sign = order === 'priceAscending' ? 1 : -1;
    return (one, other) => sign * ((prices[one] as number) - (prices[other] as number));
  }

  #gather(end: number): void {
    for (let row = this.#texts.length; row < Math.min(end, this.options.length); row++) {
      const option = this.options[row] as Scalar;
      const { label, description = '' } = this.#wording.optionTexts(this.#field, option);
      const facts = this.#searched.map(({ values }) => this.#wording.translate(values[row] as string));
      this.#texts.push(folded([option, label, description, ...facts].join(' ')));
    }
  }
}
