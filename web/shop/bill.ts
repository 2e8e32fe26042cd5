// Puts the bill of materials into words. The engine says what is on it (`crates/shop/src/lines.rs`).

import type { Decision, Item, Origin, Saved, Scalar } from '../api/types.js';
import { type Product, type Section, type Shown, shownAt } from './product.js';
import type { Wording } from './wording.js';

export interface BillLine {
  /** Of several equal slots, the first. */
  path: string;
  section?: string;
  /** With the parts above it. */
  label: string;
  /** Missing while it is not chosen; `true` for a part. */
  value?: Scalar;
  /** The value as the buyer reads it. Empty for a part. */
  text: string;
  unit?: string;
  origin?: Origin;
  quantity: number;
  /** For one of `quantity`. */
  surcharge?: Scalar;
}

export type BillFigure = Pick<BillLine, 'path' | 'label' | 'value' | 'text' | 'unit'>;

export interface Bill {
  format: 'coomkit-bill';
  version: 1;
  title?: string;
  complete: boolean;
  currency?: string;
  price?: BillFigure;
  totals: BillFigure[];
  lines: BillLine[];
  /** The parts list. Present where the model has `item` statements that apply, once the product is complete. */
  items?: Item[];
  /** Every value of the product by its path, the hidden ones too. A part that exists is `true`. */
  values: Record<string, Scalar>;
  /** What `model.restore` takes. */
  saved: Saved;
}

export function savedOf(decisions: Decision[]): Saved {
  return { format: 'coomkit-configuration', version: 1, decisions };
}

/** A total that is not settled yet shows the least that it can be. */
export function figureText({ field, value }: Shown, wording: Wording): string {
  if (value !== undefined) return wording.value(field, value);
  if (field.min === undefined) return '–';
  return wording.say('from', { min: wording.value(field, field.min) });
}

function lineOf(
  { field, value: own, origin }: Shown,
  place: Pick<BillLine, 'section' | 'label' | 'quantity'>,
  wording: Wording,
): BillLine {
  const isPart = field.kind === 'part';
  const value = isPart ? true : own;
  const text = isPart ? '' : value === undefined ? wording.say('open') : wording.value(field, value);
  const isOption = value !== undefined && field.kind !== 'number' && field.kind !== 'text';
  const surcharge = isOption ? wording.option(field, value).surcharge : undefined;
  const { section, label, quantity } = place;
  return { path: field.path, section, label, value, text, unit: wording.unit(field), origin, quantity, surcharge };
}

function linesOf(
  { label: section, isSchedule, entries, lines }: Section,
  { snapshot }: Product,
  wording: Wording,
): BillLine[] {
  const worded: BillLine[] = [];
  for (const [place, parent, quantity, isNumbered] of lines) {
    const shown = shownAt(place, snapshot);
    const above = parent === null ? '' : `${worded[parent]?.label} › `;
    const label = above + (isNumbered ? wording.label(shown.field) : wording.name(shown.field));
    worded.push(lineOf(shown, { section, label, quantity }, wording));
  }
  const deadline = isSchedule ? entries[0] : undefined;
  if (!deadline?.field.decided) return worded;
  return [lineOf(deadline, { section, label: wording.name(deadline.field), quantity: 1 }, wording), ...worded];
}

function valuesOf({ snapshot: { fields, suggestions } }: Product): Bill['values'] {
  if (suggestions) return Object.fromEntries(suggestions);
  // A part that is absent has the value false, and a field within an optional part has none.
  const valued = fields.filter(({ kind, value }) => value !== undefined && (kind !== 'part' || value));
  return Object.fromEntries(valued.map(({ path, value }) => [path, value as Scalar]));
}

export function billOf(product: Product, wording: Wording): Bill {
  const { items } = product.snapshot.form;
  const figure = (shown: Shown): BillFigure => ({
    path: shown.field.path,
    label: wording.label(shown.field),
    value: shown.value,
    text: figureText(shown, wording),
    unit: wording.unit(shown.field),
  });
  return {
    format: 'coomkit-bill',
    version: 1,
    title: wording.translate(wording.presentation.title),
    complete: product.isComplete,
    currency: wording.presentation.currency,
    price: product.price && figure(product.price),
    totals: product.totals.map(figure),
    lines: product.sections.flatMap((section) => linesOf(section, product, wording)),
    ...(items.length > 0 && { items }),
    values: valuesOf(product),
    saved: savedOf(structuredClone(product.snapshot.decisions)),
  };
}
