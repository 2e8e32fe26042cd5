// A feature's attributes: the fixed ones as a line of text, and the others as rows of a form.

import { html, nothing, type TemplateResult } from 'lit';
import { readable } from '../../shop/names.js';
import type { Wording } from '../../shop/wording.js';
import { row } from '../rows.js';
import type { Drawing } from './drawing.js';
import type { Feature } from './features.js';

export function fixedAttributes({ attributes }: Feature, wording: Wording): TemplateResult | typeof nothing {
  const facts = attributes.flatMap(({ name, path, value }) =>
    path || !value ? [] : `${wording.translate(readable(name))}: ${wording.translate(value)}`,
  );
  return facts.length > 0 ? html`<p class="quiet facts">${facts.join(' · ')}</p>` : nothing;
}

export function attributeRows({ attributes }: Feature, { entries, scene }: Drawing): TemplateResult | typeof nothing {
  const settable = attributes.flatMap(({ path }) => (path && entries.get(path)) || []);
  if (settable.length === 0) return nothing;
  // Elsewhere an attribute is named with its feature, which here stands right above it.
  const rows = settable.map((entry) => row(entry, scene, scene.wording.label(entry.field).split(' › ').at(-1)));
  return html`<div class="attributes">${rows}</div>`;
}
