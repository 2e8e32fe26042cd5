// The nesting of the tree: each feature with its unfolded children, in their groups.

import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Entry } from '../../shop/product.js';
import type { Wording } from '../../shop/wording.js';
import { attributeRows } from './attributes.js';
import type { Drawing } from './drawing.js';
import { boundingGroup, type Feature, rivalsOf } from './features.js';
import { featureRow } from './row.js';

/** Deeper levels are not indented further, or a phone would have no room for their names. */
const MAX_INDENT = 7;

const isFound = (feature: Feature, { finds }: Drawing) =>
  !finds || finds.matches.has(feature) || finds.ancestors.has(feature);

export function roots(features: Feature[], drawing: Drawing): unknown {
  const shown = features.filter((root) => drawing.entries.has(root.path) && isFound(root, drawing));
  return branches(shown, drawing);
}

/** The features are the roots, or one run of siblings. */
function branches(features: Feature[], drawing: Drawing): unknown {
  const { entries } = drawing;
  const [first] = features;
  const isChosen = ({ path }: Feature) => entries.get(path)?.origin === 'user' && entries.get(path)?.value === true;
  const isPassedOver = first?.group?.kind === 'alternative' && [first, ...rivalsOf(first)].some(isChosen);
  const branch = (feature: Feature) => {
    const entry = entries.get(feature.path) as Entry;
    const isUnfolded = feature.children.length > 0 && drawing.folding.shown(feature) > 0;
    return html`
      <div class="branch">
        ${featureRow(feature, entry, isPassedOver, drawing)} ${attributeRows(feature, drawing)}
        ${isUnfolded ? children(feature, entry, drawing) : nothing}
      </div>`;
  };
  return repeat(features, ({ path }) => path, branch);
}

/** Neighbours that share a group with bounds, or that have none. */
function runsOf(features: Feature[]): Feature[][] {
  const runs: Feature[][] = [];
  for (const [at, feature] of features.entries()) {
    const previous = features[at - 1];
    if (previous && boundingGroup(previous)?.id === boundingGroup(feature)?.id) runs.at(-1)?.push(feature);
    else runs.push([feature]);
  }
  return runs;
}

function boundsInWords(member: Feature, wording: Wording): string {
  const group = boundingGroup(member);
  if (!group) return '';
  const size = member.parent?.children.filter((other) => other.group?.id === group.id).length ?? 0;
  const isCapped = group.max < size;
  if (group.min === 0 && !isCapped) return wording.say('optional');
  const bounds = { min: wording.numerals.show(group.min), max: wording.numerals.show(group.max) };
  const word = !isCapped ? 'atLeast' : group.min === 0 ? 'atMost' : 'range';
  const range = group.min === group.max ? bounds.min : wording.inSentence(wording.say(word, bounds));
  return wording.say('pick', { range });
}

function children(feature: Feature, { field }: Entry, drawing: Drawing): TemplateResult {
  const { scene, entries, folding, finds } = drawing;
  const { wording } = scene;
  // A match that leads to no other can be unfolded in full.
  const isSifted = finds?.ancestors.has(feature);
  const all = feature.children.filter((child) => entries.has(child.path) && (!isSifted || isFound(child, drawing)));
  const shown = all.slice(0, folding.shown(feature));
  const run = (members: Feature[]) => {
    const first = members[0] as Feature;
    const bounds = boundsInWords(first, wording);
    return html`
      <div
        role=${first.group?.kind === 'alternative' ? 'radiogroup' : 'group'}
        aria-label=${bounds ? `${wording.label(field)}: ${bounds}` : wording.label(field)}
      >
        ${bounds ? html`<p class="bounds" aria-hidden="true">${bounds}</p>` : nothing} ${branches(members, drawing)}
      </div>`;
  };
  const more = html`
    <button class="link more" @click=${() => folding.showMore(feature)}>
      ${wording.say('showMore')} (${wording.numerals.show(all.length - shown.length)})
    </button>`;
  return html`
    <div class="children ${feature.depth < MAX_INDENT ? 'indented' : ''}">
      ${runsOf(shown).map(run)} ${all.length > shown.length ? more : nothing}
    </div>`;
}
