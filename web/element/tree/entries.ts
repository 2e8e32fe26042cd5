// The tree's entries by their paths.

import type { Entry, Product } from '../../shop/product.js';

const indexed = new WeakMap<Product, Map<string, Entry>>();

/** What is hidden is missing. */
export function entriesByPath(product: Product): Map<string, Entry> {
  let index = indexed.get(product);
  if (!index) {
    index = new Map();
    for (const { entries } of product.sections) for (const entry of entries) index.set(entry.field.path, entry);
    indexed.set(product, index);
  }
  return index;
}
