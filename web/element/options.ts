// The options of a choice: buttons, cards or swatches, and a list with a search box where they are many.

import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { matcher } from '../shop/names.js';
import type { Entry } from '../shop/product.js';
import type { Scalar } from '../worker/index.js';
import type { Scene } from './scene.js';

const MAX_BUTTONS = 12;
const MAX_SWATCHES = 30;
const MAX_LISTED = 60;
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

export function options(entry: Entry, scene: Scene): TemplateResult {
  const { field, value } = entry;
  const shown = field.options.filter((option) => option === value || !field.hiddenOptions?.includes(option));
  const looks = shown.length > MAX_SWATCHES ? [] : shown.map((option) => scene.wording.option(field, option));
  const areSwatches = looks.length > 0 && looks.every(({ swatch, image }) => swatch && !image);
  if (shown.length > MAX_BUTTONS && !areSwatches) return list(entry, shown, scene);
  const areCards = looks.some(
    ({ description, image, surcharge }) => description || image || (surcharge && field.kind === 'choice'),
  );
  const form = areSwatches && !looks.some(({ description }) => description) ? 'swatches' : areCards ? 'cards' : 'pills';
  return html`<div class="options ${form}" @keydown=${moveFocus}>${shown.map((option) => button(entry, option, scene))}</div>`;
}

/** Arrows only move the focus: choosing on the way would open a dialog at each impossible option. */
function moveFocus(event: KeyboardEvent): void {
  const step = ARROWS[event.key];
  if (!step || event.altKey || (event.target instanceof HTMLInputElement && event.key !== 'ArrowDown')) return;
  const stops = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>('input, .option')];
  stops.at((stops.indexOf(event.target as HTMLElement) + step) % stops.length)?.focus();
  event.preventDefault();
}

function button({ field, value, origin }: Entry, option: Scalar, scene: Scene): TemplateResult {
  const { session, wording } = scene;
  const { label, description, image, swatch, surcharge } = wording.option(field, option);
  const isPossible = field.available.includes(option);
  const choose = () => {
    if (option === value && origin === 'user') session.unset(field);
    else session.set(field, option);
    if (scene.display.list) scene.show({ list: undefined });
  };
  return html`
    <button
      class="option"
      part="option"
      aria-pressed=${option === value}
      aria-disabled=${!isPossible}
      title=${isPossible ? nothing : `${wording.say('unavailable')}. ${wording.say('why')}`}
      @click=${choose}
    >
      ${image ? html`<img src=${image} alt="" loading="lazy" />` : nothing}
      ${swatch ? html`<span class="swatch" .style=${`background-color: ${swatch}`}></span>` : nothing}
      <span class="label">${label}</span>
      ${description ? html`<span class="description">${description}</span>` : nothing}
      ${surcharge === undefined ? nothing : html`<span class="surcharge">${wording.surcharge(surcharge)}</span>`}
    </button>`;
}

function list(entry: Entry, shown: Scalar[], scene: Scene): TemplateResult {
  const { field, value } = entry;
  const { wording, display } = scene;
  const query = display.list?.path === field.path ? display.list.query : undefined;
  const toggle = () => scene.show({ list: query === undefined ? { path: field.path, query: '' } : undefined });
  return html`
    <div class="list" @keydown=${(event: KeyboardEvent) => event.key === 'Escape' && scene.show({ list: undefined })}>
      <button class="unfold" aria-expanded=${query !== undefined} @click=${toggle}>
        ${value === undefined ? wording.say('choose') : wording.value(field, value)}
      </button>
      ${query === undefined ? nothing : unfolded(entry, shown, query, scene)}
    </div>`;
}

function unfolded(entry: Entry, shown: Scalar[], query: string, scene: Scene): TemplateResult {
  const { field } = entry;
  const { wording } = scene;
  const matches = matcher(query);
  const available = new Set(field.available);
  const found = shown
    .filter((option) => matches(`${wording.value(field, option)} ${option}`))
    .sort((one, other) => Number(available.has(other)) - Number(available.has(one)));
  const rest = found.length - MAX_LISTED;
  const search = (event: Event) =>
    scene.show({ list: { path: field.path, query: (event.target as HTMLInputElement).value } });
  return html`
    <div class="unfolded" @keydown=${moveFocus}>
      <input
        type="search"
        aria-label="${wording.say('search')}: ${wording.label(field)}"
        placeholder=${wording.say('search')}
        @input=${search}
      />
      <div class="options listed">
        ${repeat(found.slice(0, MAX_LISTED), String, (option) => button(entry, option, scene))}
      </div>
      ${found.length === 0 ? html`<p class="quiet">${wording.say('noMatch')}</p>` : nothing}
      ${rest > 0 ? html`<p class="quiet">${wording.say('moreMatches', { count: wording.numerals.show(rest) })}</p>` : nothing}
    </div>`;
}
