// A choice of many options. Folded, it shows the chosen one. Unfolded, it has a search and a page of the matches.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { catalogueOf } from '../../shop/catalogue.js';
import { type Criteria, type Listing, listingOf } from '../../shop/listing.js';
import type { Entry } from '../../shop/product.js';
import type { Scalar } from '../../worker/index.js';
import { type Details, moveFocus, optionButton } from '../option.js';
import type { OpenList, Scene } from '../scene.js';
import { filterButton, filters, sorting } from './criteria.js';

const PAGE_SIZE = 50;
const MAX_FACTS = 4;
const NO_CRITERIA: Criteria = { query: '', order: 'catalogueOrder', restrictions: new Map() };

export function list(entry: Entry, scene: Scene): TemplateResult {
  const { field, value } = entry;
  const { wording, display } = scene;
  const open = display.list?.path === field.path ? display.list : undefined;
  const toggle = () => {
    scene.show({ list: open ? undefined : { path: field.path, criteria: NO_CRITERIA, size: PAGE_SIZE } });
    if (!open) setTimeout(() => catalogueOf(field, wording).prepare());
  };
  const chosen = value === undefined ? undefined : wording.option(field, value);
  return html`
    <div class="list" @keydown=${(event: KeyboardEvent) => event.key === 'Escape' && scene.show({ list: undefined })}>
      <button class="unfold" aria-expanded=${open !== undefined} @click=${toggle}>
        ${chosen?.image ? html`<img src=${chosen.image} alt="" />` : nothing}
        <span>
          ${chosen?.label ?? wording.say('choose')}
          ${chosen?.description ? html`<span class="description">${chosen.description}</span>` : nothing}
        </span>
      </button>
      ${open ? unfolded(entry, open, scene) : nothing}
    </div>`;
}

function unfolded(entry: Entry, open: OpenList, scene: Scene): TemplateResult {
  const { wording } = scene;
  const { criteria } = open;
  const listing = listingOf(entry.field, entry.value, wording);
  const found = listing.find(criteria);
  const change = (changed: Partial<Criteria>) =>
    scene.show({ list: { ...open, criteria: { ...criteria, ...changed }, size: PAGE_SIZE } });
  const toggleFilters = () => scene.show({ list: { ...open, showsFilters: !open.showsFilters } });
  const word = found.length === 0 ? 'noMatch' : found.length === 1 ? 'oneMatch' : 'matches';
  // Other criteria get a new box of rows, which starts scrolled to its top.
  const rows = keyed(criteria, page(entry, open, listing, found, scene));
  return html`
    <div class="unfolded" @keydown=${moveFocus}>
      <input
        type="search"
        aria-label="${wording.say('search')}: ${wording.label(entry.field)}"
        placeholder=${wording.say('search')}
        .value=${criteria.query}
        @input=${(event: Event) => change({ query: (event.target as HTMLInputElement).value })}
      />
      <div class="tools">
        <p class="quiet" role="status">${wording.say(word, { count: wording.numerals.show(found.length) })}</p>
        ${sorting(listing, criteria, change)}
        ${listing.filters.length > 0 ? filterButton(listing, open, toggleFilters) : nothing}
      </div>
      ${open.showsFilters ? filters(listing, criteria, change) : nothing} ${found.length > 0 ? rows : nothing}
    </div>`;
}

function page(entry: Entry, open: OpenList, listing: Listing, found: number[], scene: Scene): TemplateResult {
  const { wording } = scene;
  const optionAt = (row: number) => listing.catalogue.options[row] as Scalar;
  const button = (row: number) =>
    optionButton(entry, optionAt(row), listing.isAvailable[row] === true, scene, detailsOf(row, listing));
  const showMore = (event: Event) => {
    const box = (event.target as Element).parentElement;
    scene.show({ list: { ...open, size: open.size + PAGE_SIZE } });
    // The keyboard goes on at the first new row, once that is drawn.
    requestAnimationFrame(() => box?.querySelectorAll<HTMLElement>('.option')[open.size]?.focus());
  };
  return html`
    <div class="options listed" role="group" aria-label=${wording.say('options')}>
      ${repeat(found.slice(0, open.size), optionAt, button)}
      ${found.length > open.size ? html`<button class="more" @click=${showMore}>${wording.say('showMore')}</button>` : nothing}
    </div>`;
}

function detailsOf(row: number, { catalogue: { price }, filters, wording }: Listing): Details {
  const facts = filters
    .filter(({ attribute }) => attribute !== price && attribute.values[row] !== '')
    .slice(0, MAX_FACTS)
    .map(({ attribute: { name, unit, values }, isRange }) => {
      const value = values[row] as Scalar;
      return `${wording.factName(name)}:\u00a0${isRange ? wording.amount(value, unit) : wording.fact(value)}`;
    });
  return {
    facts: facts.join(' · '),
    price: price && wording.amount(price.values[row] as Scalar, price.unit ?? wording.presentation.currency),
  };
}
