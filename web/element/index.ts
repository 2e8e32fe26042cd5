// The entry `coomkit/element`. Importing it defines `<coom-configurator>`.

import { CoomConfigurator } from './configurator.js';

export type { Bill, BillFigure, BillLine } from '../shop/bill.js';
export type { Presentation } from '../shop/presentation.js';
export type { OpenOptions } from './configurator.js';
export { CoomConfigurator };

declare global {
  interface HTMLElementTagNameMap {
    'coom-configurator': CoomConfigurator;
  }

  interface HTMLElementEventMap {
    'coom-change': Event;
    'coom-error': CustomEvent<Error>;
  }
}

if (!customElements.get('coom-configurator')) customElements.define('coom-configurator', CoomConfigurator);
