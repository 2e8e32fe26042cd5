// The options that a field offers in one view: the filters that suit them, and those that meet the buyer's criteria.

import type { AttributeOutline, Field, Scalar } from '../api/types.js';
import { type Catalogue, catalogueOf, type Order } from './catalogue.js';
import { isNumeric } from './columns.js';
import { wordsOf } from './names.js';
import type { Wording } from './wording.js';

/** An attribute with more values than this is left to the search. */
const MAX_PICKS = 50;

/** What the buyer asks of one attribute. The bounds are as they were typed. */
export interface Restriction {
  picked?: Scalar;
  from?: string;
  to?: string;
}

export interface Criteria {
  query: string;
  order: Order;
  /** By the attribute's name. */
  restrictions: ReadonlyMap<string, Restriction>;
}

/** A number has its least and greatest value in `values`, and any other attribute has all that occur. */
export interface Filter {
  attribute: AttributeOutline;
  isRange: boolean;
  values: Scalar[];
}

const listings = new WeakMap<Field, Listing>();

/** The screen is drawn far more often than the view changes, so a listing is kept with its field. */
export function listingOf(field: Field, value: Scalar | undefined, wording: Wording): Listing {
  const known = listings.get(field);
  const listing = known?.wording === wording && known.value === value ? known : new Listing(field, value, wording);
  listings.set(field, listing);
  return listing;
}

export class Listing {
  readonly value: Scalar | undefined;
  readonly wording: Wording;
  readonly catalogue: Catalogue;
  /** These two are by row. */
  readonly isAvailable: boolean[];
  readonly #isShown: boolean[];
  readonly filters: Filter[];
  #found: { criteria: Criteria; rows: number[] } | undefined;

  constructor(field: Field, value: Scalar | undefined, wording: Wording) {
    this.value = value;
    this.wording = wording;
    this.catalogue = catalogueOf(field, wording);
    const { options, facts } = this.catalogue;
    const [hidden, available] = [new Set(field.hiddenOptions), new Set(field.available)];
    this.#isShown = options.map((option) => option === value || !hidden.has(option));
    this.isAvailable = options.map((option) => available.has(option));
    this.filters = facts.flatMap((attribute) => this.#filter(attribute) ?? []);
  }

  /** The rows that meet the criteria, the available ones first. */
  find(criteria: Criteria): number[] {
    if (this.#found?.criteria === criteria) return this.#found.rows;
    const words = wordsOf(criteria.query);
    const texts = words.length > 0 ? this.catalogue.texts : [];
    const tests = [
      ...this.filters.flatMap((filter) => this.#tests(filter, criteria.restrictions.get(filter.attribute.name))),
      ...words.map((word) => (row: number) => texts[row]?.includes(word)),
    ];
    const available: number[] = [];
    const blocked: number[] = [];
    for (const row of this.catalogue.rows(criteria.order)) {
      if (this.#isShown[row] && tests.every((test) => test(row)))
        (this.isAvailable[row] ? available : blocked).push(row);
    }
    this.#found = { criteria, rows: available.concat(blocked) };
    return this.#found.rows;
  }

  #tests({ attribute }: Filter, { picked, from = '', to = '' }: Restriction = {}): ((row: number) => boolean)[] {
    if (picked !== undefined) return [(row) => attribute.values[row] === picked];
    const [min, max] = [from, to].map((typed) => this.wording.numerals.read(typed));
    if (min === undefined && max === undefined) return [];
    const [least, greatest, values] = [Number(min ?? -Infinity), Number(max ?? Infinity), this.#values(attribute)];
    return [(row) => Number(values[row]) >= least && Number(values[row]) <= greatest];
  }

  #values(attribute: AttributeOutline): Scalar[] {
    return attribute === this.catalogue.price ? this.catalogue.prices : attribute.values;
  }

  /** Hidden options do not count, so that a filter gives nothing of them away. */
  #filter(attribute: AttributeOutline): Filter | undefined {
    const values = this.#values(attribute).filter((_, row) => this.#isShown[row]);
    if (isNumeric(attribute)) {
      const min = values.reduce((least: number, value) => Math.min(least, Number(value)), Infinity);
      const max = values.reduce((greatest: number, value) => Math.max(greatest, Number(value)), -Infinity);
      return min < max ? { attribute, isRange: true, values: [min, max] } : undefined;
    }
    const distinct = new Set<Scalar>();
    for (const value of values) if (distinct.add(value).size > MAX_PICKS) return undefined;
    if (distinct.size < 2 || distinct.size === values.length) return undefined;
    distinct.delete('');
    const { compare } = new Intl.Collator(this.wording.language, { numeric: true });
    const picks = [...distinct].sort((one, other) => compare(this.wording.fact(one), this.wording.fact(other)));
    return { attribute, isRange: false, values: picks };
  }
}
