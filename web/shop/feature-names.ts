// A feature model has labels and descriptions of its own. They stand wherever the presentation file has none.

import type { TreeNode } from '../api/types.js';
import { readable } from './names.js';
import type { FieldPresentation, Presentation } from './presentation.js';

export function withFeatureNames(features: TreeNode[], presentation: Presentation): Presentation {
  // Without a prototype, so that a feature may be named `constructor`.
  const fields: Record<string, FieldPresentation> = Object.assign(Object.create(null), presentation.fields);
  for (const { path, label, description, attributes } of features) {
    // A label that is just the name is made readable like any name. `Wording` does that, for those that are shown.
    if (label !== path || description) {
      fields[path] = { label: path.endsWith(label) ? readable(label) : label, description, ...fields[path] };
    }
    for (const { name, path: own } of attributes) {
      if (own) fields[own] = { label: `${fields[path]?.label ?? readable(path)} › ${readable(name)}`, ...fields[own] };
    }
  }
  return { ...presentation, fields };
}
