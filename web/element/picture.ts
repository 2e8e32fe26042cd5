// The product's picture: the layers whose conditions hold.

import { html, nothing, type TemplateResult } from 'lit';
import type { Condition } from '../shop/presentation.js';
import type { Scene } from './scene.js';

export function picture({ wording, product }: Scene): TemplateResult | typeof nothing {
  const { picture, title } = wording.presentation;
  if (!picture) return nothing;
  const holds = (condition: Condition) =>
    Object.entries(condition).every(([path, wanted]) => [wanted].flat().includes(product.valueAt(path) ?? false));
  // Every layer is in the page, so that a click never waits for a picture.
  const layers = picture.layers.map(({ image, when = {}, unless }) => {
    const isDrawn = holds(when) && !(unless && holds(unless));
    return html`<img src=${image} alt="" class=${isDrawn ? 'drawn' : ''} />`;
  });
  const label = wording.translate(picture.alt ?? title) ?? wording.say('product');
  return html`<div class="picture" part="picture" role="img" aria-label=${label}>${layers}</div>`;
}
