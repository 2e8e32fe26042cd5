// A presentation file outlives a change of its model, so a name that the model lacks is no error. It is often a slip, though.

import type { FeatureOutline, Outline } from '../generated/types.js';
import type { Condition, FieldPresentation, Presentation } from './presentation.js';

type Named = Pick<FeatureOutline, 'kind' | 'typeName'>;

/** The field at a path, which may have indices. */
function fieldAt({ structures, tree }: Outline, path: string): Named | undefined {
  let features = structures[0]?.features;
  const inTree = tree?.some((node) => node.path === path || node.attributes.some((own) => own.path === path));
  if (inTree) return features?.find(({ name }) => name === path) ?? { kind: 'boolean' };
  let feature: FeatureOutline | undefined;
  for (const step of path.replace(/\[\d+\]/g, '').match(/"[^"]*"|'[^']*'|[^.]+/g) ?? []) {
    feature = features?.find(({ name }) => name === step || name === step.replace(/^["']|["']$/g, ''));
    features = structures.find(({ name }) => name === feature?.typeName)?.features;
  }
  return feature;
}

/** A sentence for each name in a presentation that the model lacks. */
export function unknownNames(presentation: Presentation, outline: Outline): string[] {
  const { price, totals = [], groups = [], fields = {}, types = {}, surcharge, picture } = presentation;
  const found: string[] = [];
  const lacks = (place: string, what: string, name: unknown) =>
    found.push(`the presentation's ${place} names the ${what} "${name}", which the model does not have`);
  const checkOptions = (place: string, { kind, typeName }: Named, names: unknown[]) => {
    const listed = outline.enumerations.find(({ name }) => name === typeName)?.options;
    const options = new Set(kind === 'choice' ? listed : ['true', 'false']);
    const hasOptions = kind === 'choice' || kind === 'boolean';
    for (const name of names) if (hasOptions && !options.has(String(name))) lacks(place, 'option', name);
  };
  const checkField = (place: string, path: string, options: unknown[] = []) => {
    const field = fieldAt(outline, path);
    if (field) checkOptions(`${place} for "${path}"`, field, options);
    else lacks(place, 'field', path);
  };
  const optionsIn = (look: FieldPresentation) => Object.keys(look.options ?? {});
  const checkCondition = (condition: Condition = {}) => {
    for (const [path, values] of Object.entries(condition)) checkField('picture', path, [values].flat());
  };

  if (price !== undefined && fieldAt(outline, price)?.kind !== 'number') lacks('price', 'number', price);
  for (const path of totals) checkField('totals', path);
  for (const path of groups.flatMap((group) => group.fields)) checkField('groups', path);
  for (const [path, look] of Object.entries(fields)) checkField('fields', path, optionsIn(look));
  for (const [typeName, look] of Object.entries(types)) {
    const isIt = ({ name }: { name: string }) => name === typeName;
    if (outline.enumerations.some(isIt))
      checkOptions(`types for "${typeName}"`, { kind: 'choice', typeName }, optionsIn(look));
    else if (!outline.structures.some(isIt)) lacks('types', 'type', typeName);
  }
  const attributes = outline.enumerations.flatMap((enumeration) => enumeration.attributes);
  if (surcharge !== undefined && !outline.tree && !attributes.some(({ name }) => name === surcharge))
    lacks('surcharge', 'attribute', surcharge);
  for (const { when, unless } of picture?.layers ?? []) [when, unless].forEach(checkCondition);
  return [...new Set(found)];
}
