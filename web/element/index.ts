// The entry `coomkit/element`. Importing it defines `<coom-configurator>`.

import { CoomConfigurator } from './configurator.js';

export { CoomConfigurator };

declare global {
  interface HTMLElementTagNameMap {
    'coom-configurator': CoomConfigurator;
  }
}

if (!customElements.get('coom-configurator')) customElements.define('coom-configurator', CoomConfigurator);
