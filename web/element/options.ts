// The options of a choice: buttons, cards or swatches, and a list where they are many.

import { html, type TemplateResult } from 'lit';
import type { Entry } from '../shop/product.js';
import type { Scalar } from '../worker/index.js';
import { list } from './list/list.js';
import { moveFocus, optionButton } from './option.js';
import type { Scene } from './scene.js';

const MAX_BUTTONS = 12;
const MAX_SWATCHES = 30;

export function options(entry: Entry, scene: Scene): TemplateResult {
  const { field, value } = entry;
  // A catalogue is known by its size, without a pass over its options.
  if (field.options.length - (field.hiddenOptions?.length ?? 0) > MAX_SWATCHES) return list(entry, scene);
  const hidden = new Set(field.hiddenOptions);
  const shown = field.options.filter((option) => option === value || !hidden.has(option));
  const looks = shown.length > MAX_SWATCHES ? [] : shown.map((option) => scene.wording.option(field, option));
  const areSwatches = looks.length > 0 && looks.every(({ swatch, image }) => swatch && !image);
  if (shown.length > MAX_BUTTONS && !areSwatches) return list(entry, scene);
  const areCards = looks.some(
    ({ description, image, surcharge }) => description || image || (surcharge && field.kind === 'choice'),
  );
  const form = areSwatches && !looks.some(({ description }) => description) ? 'swatches' : areCards ? 'cards' : 'pills';
  const button = (option: Scalar) => optionButton(entry, option, field.available.includes(option), scene);
  return html`<div class="options ${form}" @keydown=${moveFocus}>${shown.map(button)}</div>`;
}
