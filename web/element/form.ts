// The form: its sections, the bar that leads to them, and the search.

import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { matcher } from '../shop/names.js';
import { type Entry, type Product, type Section, trail } from '../shop/product.js';
import { type Blocks, MAX_WHOLE } from './blocks.js';
import { row } from './rows.js';
import type { Scene } from './scene.js';

const SEARCHABLE_FROM = 25;
/** The names of more options than this are left to the search box of their list. */
const MAX_SEARCHED_OPTIONS = 30;

/** Scrolling draws the form again and again, and must not search each time. */
const searches = new WeakMap<Product, { query: string; sections: Section[] }>();

function found({ product, wording, display: { query } }: Scene): Section[] {
  if (!query) return product.sections;
  const known = searches.get(product);
  if (known?.query === query) return known.sections;
  const matches = matcher(query);
  const isFound = ({ field }: Entry) => {
    const options = field.kind !== 'boolean' && field.options.length <= MAX_SEARCHED_OPTIONS ? field.options : [];
    const labels = options.map((option) => wording.value(field, option));
    return matches(`${trail(field.path, product, wording)} ${field.name} ${labels.join(' ')}`);
  };
  const sections = product.sections.map((section) => ({ ...section, entries: section.entries.filter(isFound) }));
  searches.set(product, { query, sections });
  return sections;
}

export function form(scene: Scene, blocks: Blocks): TemplateResult {
  const { product, wording, display } = scene;
  const size = product.sections.reduce((sum, { entries }) => sum + entries.length, 0);
  const sections = found(scene);
  const rows = (entries: Entry[]) =>
    repeat(
      entries,
      ({ field }) => field.path,
      (entry) => row(entry, scene),
    );
  const contents = ({ entries, isSchedule }: Section, at: number) => {
    const all = (some: Entry[]) => (size > MAX_WHOLE ? blocks.render(String(at), some, rows) : rows(some));
    const process = isSchedule && !display.query ? scene.session.process : undefined;
    return process ? process.section(entries[0] as Entry, entries.slice(1), all, scene) : all(entries);
  };
  const section = ({ label, description, entries }: Section, at: number) => html`
    <section ?hidden=${entries.length === 0}>
      ${label ? html`<h3 tabindex="-1">${label}</h3>` : nothing}
      ${description ? html`<p class="quiet">${description}</p>` : nothing}
      ${contents(sections[at] as Section, at)}
    </section>`;
  const isEmpty = display.query !== '' && sections.every(({ entries }) => entries.length === 0);
  return html`
    <div class="form" part="form">
      ${size >= SEARCHABLE_FROM || display.query ? searchBox(scene) : nothing}
      ${sections.length > 1 ? navigation(sections, scene) : nothing} ${sections.map(section)}
      ${isEmpty ? html`<p class="waiting" role="status">${wording.say('noMatch')}</p>` : nothing}
    </div>`;
}

export function searchBox({ wording, display, show }: Scene): TemplateResult {
  return html`
    <input
      class="search"
      type="search"
      aria-label=${wording.say('search')}
      placeholder=${wording.say('search')}
      .value=${display.query}
      @input=${(event: Event) => show({ query: (event.target as HTMLInputElement).value })}
    />`;
}

function navigation(sections: Section[], { wording }: Scene): TemplateResult {
  const go = (event: Event, at: number) => {
    const heading = (event.target as Element).closest('.form')?.querySelectorAll('h3')[at];
    heading?.focus({ preventScroll: true });
    heading?.scrollIntoView();
  };
  const stop = ({ label, entries }: Section, at: number) =>
    html`<button ?hidden=${entries.length === 0} @click=${(event: Event) => go(event, at)}>${label}</button>`;
  return html`<nav aria-label=${wording.say('sections')}>${sections.map(stop)}</nav>`;
}
