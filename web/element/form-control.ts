// The element as a control of the page's own form: its value is the bill, as JSON.

import { billOf } from '../shop/bill.js';
import type { Product } from '../shop/product.js';
import type { Wording } from '../shop/wording.js';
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

  update(scene: Scene | undefined, isRequired: boolean, wording: Wording): void {
    const named = this.#host.hasAttribute('name') ? scene : undefined;
    if (named?.product !== this.#submitted)
      this.#internals.setFormValue(named ? JSON.stringify(billOf(named.product, wording)) : null);
    this.#submitted = named?.product;
    const valueMissing = isRequired && !scene?.product.isComplete;
    const anchor = this.#host.shadowRoot?.querySelector<HTMLElement>('.overview button') ?? undefined;
    this.#internals.setValidity({ valueMissing }, wording.say('incomplete'), anchor);
  }
}
