// The controls that sort and filter a list.

import { html, nothing, type TemplateResult } from 'lit';
import type { Order } from '../../shop/catalogue.js';
import type { Criteria, Filter, Listing, Restriction } from '../../shop/listing.js';
import type { Wording } from '../../shop/wording.js';
import type { Scalar } from '../../worker/index.js';
import type { OpenList } from '../scene.js';

type Change = (changed: Partial<Criteria>) => void;
type Restrict = (changed: Restriction) => void;

const indexOf = (event: Event): number => (event.target as HTMLSelectElement).selectedIndex;

export function sorting({ catalogue, wording }: Listing, criteria: Criteria, change: Change): TemplateResult {
  const byPrice: Order[] = catalogue.price ? ['priceAscending', 'priceDescending'] : [];
  const orders: Order[] = ['catalogueOrder', ...byPrice, 'nameOrder'];
  return html`
    <select aria-label=${wording.say('sortBy')} @change=${(event: Event) => change({ order: orders[indexOf(event)] })}>
      ${orders.map((order) => html`<option .selected=${order === criteria.order}>${wording.say(order)}</option>`)}
    </select>`;
}

/** It counts the filters in force, since they may be folded away. */
export function filterButton({ wording }: Listing, open: OpenList, toggle: () => void): TemplateResult {
  const restrictions = [...open.criteria.restrictions.values()];
  const count = restrictions.filter(({ picked, from, to }) => picked !== undefined || from || to).length;
  const text = wording.say('filters') + (count > 0 ? ` (${wording.numerals.show(count)})` : '');
  return html`<button aria-expanded=${open.showsFilters === true} @click=${toggle}>${text}</button>`;
}

export function filters({ filters, wording }: Listing, { restrictions }: Criteria, change: Change): TemplateResult {
  const control = (filter: Filter) => {
    const { name } = filter.attribute;
    const restriction = restrictions.get(name) ?? {};
    const restrict: Restrict = (changed) =>
      change({ restrictions: new Map(restrictions).set(name, { ...restriction, ...changed }) });
    return (filter.isRange ? range : pick)(filter, restriction, restrict, wording);
  };
  return html`
    <div class="filters" role="group" aria-label=${wording.say('filters')}>
      ${filters.map(control)}
      <button class="link" @click=${() => change({ restrictions: new Map() })}>${wording.say('clearFilters')}</button>
    </div>`;
}

function pick(
  { attribute, values }: Filter,
  { picked }: Restriction,
  restrict: Restrict,
  wording: Wording,
): TemplateResult {
  const name = wording.factName(attribute.name);
  const option = (value: Scalar | undefined) =>
    html`<option .selected=${value === picked}>${value === undefined ? wording.say('any') : wording.fact(value)}</option>`;
  return html`
    <label class="filter">
      <span class="quiet">${name}</span>
      <select aria-label=${name} @change=${(event: Event) => restrict({ picked: values[indexOf(event) - 1] })}>
        ${[undefined, ...values].map(option)}
      </select>
    </label>`;
}

function range(
  { attribute, values }: Filter,
  restriction: Restriction,
  restrict: Restrict,
  wording: Wording,
): TemplateResult {
  const name = wording.factName(attribute.name);
  const bound = (side: 'from' | 'to', limit: Scalar) => {
    const typed = restriction[side] ?? '';
    // A phone's decimal keypad has no minus sign.
    return html`
      <input
        inputmode=${Number(values[0]) < 0 ? nothing : 'decimal'}
        aria-label=${wording.say(side === 'from' ? 'filterFrom' : 'filterTo', { name })}
        aria-invalid=${typed.trim() !== '' && wording.numerals.read(typed) === undefined}
        placeholder=${wording.numerals.editable(limit)}
        .value=${typed}
        @input=${(event: Event) => restrict({ [side]: (event.target as HTMLInputElement).value })}
      />`;
  };
  return html`
    <div class="filter">
      <span class="quiet">${name}${attribute.unit ? ` (${wording.translate(attribute.unit)})` : ''}</span>
      <div class="from-to">${bound('from', values[0] as Scalar)} <span aria-hidden="true">–</span> ${bound('to', values[1] as Scalar)}</div>
    </div>`;
}
