// What the templates of the tree are drawn from.

import type { Entry } from '../../shop/product.js';
import type { Scene } from '../scene.js';
import type { Folding } from './folding.js';
import type { Finds } from './search.js';

export interface Drawing {
  scene: Scene;
  /** By path. What is hidden is missing. */
  entries: Map<string, Entry>;
  folding: Folding;
  /** Missing unless there is a search. */
  finds: Finds | undefined;
}
