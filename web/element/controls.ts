// The control with which a field's value is chosen.

import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Field, Scalar } from '../api/types.js';
import type { Entry } from './outline.js';
import type { Session } from './session.js';
import { fieldLabel, rangeLabel, valueLabel } from './wording.js';

/** More options than this make a list. */
const MAX_BUTTONS = 12;

export function control(entry: Entry, session: Session): TemplateResult {
  const { kind, options, hiddenOptions } = entry.field;
  if (kind === 'number' || kind === 'text') return typed(entry, session);
  const shown = options.filter((option) => option === entry.value || !hiddenOptions?.includes(option));
  return shown.length > MAX_BUTTONS ? list(entry, shown, session) : buttons(entry, shown, session);
}

function buttons({ field, value, origin }: Entry, options: Scalar[], session: Session): TemplateResult {
  const button = (option: Scalar) => html`
    <button
      class="option"
      aria-pressed=${option === value}
      aria-disabled=${!field.available.includes(option)}
      ?disabled=${field.readonly}
      @click=${() => (option === value && origin === 'user' ? session.unset(field) : session.set(field, option))}
    >
      ${swatch(field, option)}${valueLabel(field, option)}
    </button>`;
  return html`<div class="options">${options.map(button)}</div>`;
}

function swatch({ name }: Field, option: Scalar): TemplateResult | typeof nothing {
  const colour = String(option);
  const isColour = /colou?r|paint/i.test(name) && /^[a-z]+$/i.test(colour) && CSS.supports('color', colour);
  return isColour ? html`<span class="swatch" .style=${`--swatch: ${colour}`}></span>` : nothing;
}

function list({ field, value }: Entry, options: Scalar[], session: Session): TemplateResult {
  const choose = (event: Event) => {
    const option = options[(event.target as HTMLSelectElement).selectedIndex - 1];
    if (option === undefined) session.unset(field);
    else session.set(field, option);
  };
  const available = new Set(field.available);
  const item = (option: Scalar) =>
    html`<option .selected=${live(option === value)} ?disabled=${!available.has(option)}>${valueLabel(field, option)}</option>`;
  return html`
    <select aria-label=${fieldLabel(field)} ?disabled=${field.readonly} @change=${choose}>
      <option .selected=${live(value === undefined)}>Choose…</option>
      ${options.map(item)}
    </select>`;
}

function typed({ field, value, origin }: Entry, session: Session): TemplateResult {
  if (field.readonly || origin === 'forced') {
    return html`<output>${value === undefined ? rangeLabel(field) || '–' : valueLabel(field, value)}</output>`;
  }
  // The text goes to the engine as typed: a double would lose digits.
  const enter = async (event: Event) => {
    const input = event.target as HTMLInputElement;
    const text = input.value.trim();
    if (text !== '') session.set(field, text);
    else if (!input.validity.badInput) session.unset(field);
    // A value that was refused must not stay in the box as if it stood.
    await session.settled;
    input.value = input.defaultValue;
  };
  return html`
    <div class="typed">
      <span class="box">
        <input
          aria-label=${fieldLabel(field)}
          type=${field.kind === 'number' ? 'number' : 'text'}
          step=${field.digits === undefined ? 'any' : 10 ** -field.digits}
          value=${String(value ?? '')}
          .value=${String(value ?? '')}
          @change=${enter}
        />
        ${field.unit}
      </span>
      <span class="range">${rangeLabel(field)}</span>
    </div>`;
}
