// What every template is drawn from.

import type { Criteria } from '../shop/listing.js';
import type { Product } from '../shop/product.js';
import type { Wording } from '../shop/wording.js';
import type { Session } from './session.js';

export interface OpenList {
  path: string;
  criteria: Criteria;
  /** How many of the matches are in the page, at most. */
  size: number;
  showsFilters?: boolean;
}

/** What is open or typed on the screen. None of it is part of the product. */
export interface Display {
  query: string;
  /** The long list of options that is unfolded. */
  list?: OpenList;
  /** The parts of the schedule that are folded or unfolded otherwise than at first. */
  toggled?: string[];
  /** How many children a feature of the tree shows, where that is otherwise than at first. */
  folds?: Map<string, number>;
  summary?: { lines: number; link?: string; isCopied?: boolean };
}

export interface Scene {
  session: Session;
  wording: Wording;
  product: Product;
  display: Display;
  show(change: Partial<Display>): void;
  link(): string;
}
