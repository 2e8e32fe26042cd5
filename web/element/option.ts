// One option of a choice, as a button.

import { html, nothing, type TemplateResult } from 'lit';
import type { Entry } from '../shop/product.js';
import type { Scalar } from '../worker/index.js';
import type { Scene } from './scene.js';

const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** What a row of a list says beside the option's look. */
export interface Details {
  facts?: string;
  price?: string;
}

export function optionButton(
  { field, value, origin }: Entry,
  option: Scalar,
  isPossible: boolean,
  scene: Scene,
  { facts, price }: Details = {},
): TemplateResult {
  const { session, wording } = scene;
  const { label, description, image, swatch, surcharge } = wording.option(field, option);
  const amount = surcharge === undefined ? price : wording.surcharge(surcharge);
  const choose = () => {
    if (option === value && origin === 'user') session.unset(field);
    else session.set(field, option);
    // A buyer who has only learnt why an option is blocked goes on with the same search.
    if (scene.display.list && (isPossible || scene.display.list.path !== field.path)) scene.show({ list: undefined });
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
      ${facts ? html`<span class="facts">${facts}</span>` : nothing}
      ${amount === undefined ? nothing : html`<span class="surcharge">${amount}</span>`}
    </button>`;
}

/** Arrows only move the focus: choosing on the way would open a dialog at each impossible option. */
export function moveFocus(event: KeyboardEvent): void {
  const step = ARROWS[event.key];
  if (!step || event.altKey || (event.target instanceof HTMLInputElement && event.key !== 'ArrowDown')) return;
  const stops = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>('[type=search], .option, .more')];
  const at = stops.indexOf(event.target as HTMLElement);
  if (at < 0) return;
  stops.at((at + step) % stops.length)?.focus();
  event.preventDefault();
}
