// The box for a number or a text, with the number's unit, live range and slider.

import { html, nothing, type TemplateResult } from 'lit';
import type { Entry } from '../shop/product.js';
import type { Scene } from './scene.js';

const MAX_SLIDER_STEPS = 100_000;

export function typed(entry: Entry, scene: Scene): TemplateResult {
  const { field, value } = entry;
  const { wording, session } = scene;
  const isNumber = field.kind === 'number';
  const text = value === undefined ? '' : isNumber ? wording.numerals.editable(value) : String(value);
  const range = isNumber ? wording.range(field) : '';
  const enter = (event: Event) => {
    const input = event.target as HTMLInputElement;
    if (submit(entry, input.value.trim(), scene)) void showStanding(input, scene);
  };
  // A phone's decimal keypad has no minus sign.
  const keypad = isNumber && Number(field.min) >= 0 ? 'decimal' : nothing;
  return html`
    <div class="typed">
      <label class="box ${field.kind}">
        <input
          aria-label=${wording.label(field)}
          aria-description=${range || nothing}
          aria-invalid=${session.notice?.path === field.path}
          autocomplete="off"
          inputmode=${keypad}
          value=${text}
          .value=${text}
          @change=${enter}
        />
        ${wording.unit(field)}
      </label>
      ${isNumber ? html`<div class="range">${slider(entry, scene)}<span class="quiet">${range}</span></div>` : nothing}
    </div>`;
}

/** False where the text is left in the box to be corrected. */
function submit({ field }: Entry, text: string, { wording, session }: Scene): boolean {
  const { path, digits } = field;
  const value = field.kind === 'number' ? wording.numerals.read(text) : text;
  const reject = (message: string) => {
    session.tell({ path, text: message });
    return false;
  };
  if (text === '') session.unset(field);
  else if (value === undefined)
    return reject(wording.say('notANumber', { example: wording.numerals.editable(field.min ?? 12) }));
  else if (digits !== undefined && (value.split('.')[1]?.length ?? 0) > digits) {
    return reject(wording.say('offGrid', { step: wording.numerals.show(`1e-${digits}`) }));
  } else session.set(field, value);
  return true;
}

/** A value that was refused must not stay in a control as if it stood. */
async function showStanding(input: HTMLInputElement, { session }: Scene): Promise<void> {
  const entered = input.value;
  await session.settled;
  await new Promise(requestAnimationFrame);
  if (session.pending > 0 || input.value !== entered) return;
  for (const control of input.closest('.typed')?.querySelectorAll('input') ?? []) control.value = control.defaultValue;
}

function slider({ field, value }: Entry, scene: Scene): TemplateResult | typeof nothing {
  const { wording, session } = scene;
  const { min, max, digits } = field;
  const step = Number(field.step ?? `1e-${digits}`);
  if (typeof min !== 'number' || typeof max !== 'number' || digits === undefined) return nothing;
  if (min === max || (max - min) / step > MAX_SLIDER_STEPS) return nothing;
  const preview = (event: Event) => {
    const thumb = event.target as HTMLInputElement;
    const box = thumb.closest('.typed')?.querySelector('input');
    if (box) box.value = wording.numerals.editable(thumb.value);
  };
  const release = (event: Event) => {
    const thumb = event.target as HTMLInputElement;
    session.set(field, thumb.value);
    void showStanding(thumb, scene);
  };
  // The box beside it does the same for keyboards and screen readers.
  return html`
    <input
      type="range"
      class=${value === undefined ? 'unset' : ''}
      tabindex="-1"
      aria-hidden="true"
      min=${min}
      max=${max}
      step=${step}
      value=${String(value ?? min)}
      .value=${String(value ?? min)}
      @input=${preview}
      @change=${release}
    />`;
}
