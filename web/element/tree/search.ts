// Finds features by their label, name and description.

import { matcher } from '../../shop/names.js';
import type { Entry } from '../../shop/product.js';
import type { Wording } from '../../shop/wording.js';
import type { Feature } from './features.js';

const MAX_MATCHES = 50;

export interface Finds {
  matches: Set<Feature>;
  /** The features that lead to the matches. */
  ancestors: Set<Feature>;
  /** How many more would match. */
  leftOut: number;
}

export function search(features: Feature[], entries: Map<string, Entry>, query: string, wording: Wording): Finds {
  const isMatch = matcher(query);
  const found = features.filter(({ path }) => {
    const field = entries.get(path)?.field;
    if (!field) return false;
    const { label = '', description = '' } = wording.look(field);
    // Making every name readable would take long, and only the translation of one adds words to it.
    const shown = wording.presentation.translations ? wording.label(field) : label;
    return isMatch(`${path} ${shown} ${wording.translate(description)}`);
  });
  const matches = new Set(found.slice(0, MAX_MATCHES));
  const ancestors = new Set<Feature>();
  for (const match of matches) {
    for (let above = match.parent; above; above = above.parent) ancestors.add(above);
  }
  return { matches, ancestors, leftOut: found.length - matches.size };
}
