// The element as a control of the page's own form: its value is the bill, as JSON.

import { billOf } from './bill.js';
import type { Catalog } from './catalog.js';
import type { Product } from './entries.js';
import type { Scene } from './scene.js';

export class FormControl {
  readonly #host: HTMLElement;
  readonly #internals: ElementInternals;
  /** The product that the value was made from. A large bill is too dear to make at each redraw. */
  #submitted: Product | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
    this.#internals = host.attachInternals();
  }

  update(scene: Scene | undefined, isRequired: boolean, catalog: Catalog): void {
    const named = this.#host.hasAttribute('name') ? scene : undefined;
    if (named?.product !== this.#submitted) this.#internals.setFormValue(named ? JSON.stringify(billOf(named)) : null);
    this.#submitted = named?.product;
    const valueMissing = isRequired && !scene?.product.isComplete;
    const anchor = this.#host.shadowRoot?.querySelector<HTMLElement>('.overview button') ?? undefined;
    this.#internals.setValidity({ valueMissing }, catalog.say('incomplete'), anchor);
  }
}
