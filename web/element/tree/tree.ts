// All that the element needs for a feature model alone. It is imported on demand, and `coomkit site` knows the chunk by
// this file's name.

import { html, nothing, type TemplateResult } from 'lit';
import type { Entry } from '../../shop/product.js';
import type { Wording } from '../../shop/wording.js';
import type { TreeNode } from '../../worker/index.js';
import { searchBox } from '../form.js';
import type { Scene } from '../scene.js';
import { roots } from './branches.js';
import { entriesByPath } from './entries.js';
import { type Feature, featuresOf } from './features.js';
import { Folding, unfoldedAtFirst } from './folding.js';
import { moveFocus } from './keys.js';
import { type Finds, search } from './search.js';
import { styles } from './styles.js';

export class Tree {
  readonly styles = styles;
  /** In preorder. */
  readonly #features: Feature[];
  readonly #roots: Feature[];
  readonly #unfolded: Set<Feature>;
  /** Every click draws the tree again, and must not search again. */
  #searched: { query: string; wording: Wording; finds: Finds } | undefined;

  constructor(nodes: TreeNode[]) {
    this.#features = featuresOf(nodes);
    this.#roots = this.#features.filter(({ parent }) => !parent);
    this.#unfolded = unfoldedAtFirst(this.#roots);
  }

  form(scene: Scene): TemplateResult {
    const { wording, product } = scene;
    const entries = entriesByPath(product);
    const finds = this.#finds(scene, entries);
    const folding = new Folding(scene, finds?.ancestors ?? this.#unfolded);
    const more = finds?.leftOut ? wording.say('moreMatches', { count: wording.numerals.show(finds.leftOut) }) : '';
    return html`
      <div class="form" part="form">
        ${searchBox(scene)}
        <div class="tree" part="tree" @keydown=${moveFocus}>${roots(this.#roots, { scene, entries, folding, finds })}</div>
        ${finds ? html`<p class="waiting" role="status">${finds.matches.size === 0 ? wording.say('noMatch') : more}</p>` : nothing}
      </div>`;
  }

  #finds({ wording, display: { query } }: Scene, entries: Map<string, Entry>): Finds | undefined {
    if (query.trim() === '') return undefined;
    if (this.#searched?.query !== query || this.#searched.wording !== wording) {
      this.#searched = { query, wording, finds: search(this.#features, entries, query, wording) };
    }
    return this.#searched.finds;
  }
}
