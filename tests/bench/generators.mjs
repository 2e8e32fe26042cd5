// Seeded models in the suite dialect, so that coomsuite reads them too. Each is possible by construction.

import { seededPicker } from './random.mjs';

export const names = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
export const block = (head, lines) => `${head} {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;

/** A tree of features with rules across it. The product without any feature is valid. */
export function featureModel(size) {
  const pick = seededPicker();
  const features = names('f', size);
  const rules = features.slice(8).flatMap((feature, index) => {
    const earlier = features.slice(0, index + 8);
    const parent = `require ${feature} = False || ${pick(earlier)} = True`;
    return index % 4 === 0 ? [parent, `require ${feature} = False || ${pick(earlier)} = False`] : [parent];
  });
  const declarations = features.map((feature) => `Bool ${feature}`);
  return block('product', declarations) + block('behavior', rules);
}

/** A chain of overlapping tables, each of which allows the first option throughout. */
export function tableModel(size) {
  const pick = seededPicker();
  const options = names('V', 8);
  const choices = names('c', size);
  const tables = choices.slice(2).flatMap((_, index) => {
    const rows = Array.from({ length: 100 }, () => `allow (${pick(options)} ${pick(options)} ${pick(options)})`);
    return [`combinations (${choices.slice(index, index + 3).join(' ')})`, 'allow (V0 V0 V0)', ...rows];
  });
  const declarations = choices.map((choice) => `Option ${choice}`);
  return block('product', declarations) + block('enumeration Option', options) + block('behavior', tables);
}

/** One choice of many options, and no rule. */
export function articles(size) {
  return block('product', ['Article article']) + block('enumeration Article', names('A', size));
}

/** Bikes that do not constrain each other. */
export function fleet(size) {
  return [
    block('product', [`${size}..${size} Bike bikes`]),
    block('structure Bike', ['Paint paint', 'Wheel front', 'Wheel rear', '0..1 Basket basket', '0..2 Bag bags']),
    block('structure Basket', ['Paint paint']),
    block('structure Bag', ['Fabric fabric', 'Shape shape']),
    block('enumeration Paint', ['Green', 'Grey', 'Orange', 'Teal']),
    block('enumeration Fabric', ['Canvas', 'Nylon', 'Cork']),
    block('enumeration Shape', ['Roll', 'Box', 'Pouch']),
    block('enumeration Wheel', ['attribute num size', 'Small = (24)', 'Medium = (26)', 'Large = (28)']),
    block('behavior Bike', [
      'require front.size = rear.size',
      'require basket.paint = paint',
      'condition paint = Orange',
      'require front.size > 24',
    ]),
    block('behavior Bag', [
      'combinations (fabric shape)',
      'allow (Canvas (Roll, Box))',
      'allow (Nylon (Roll, Pouch))',
      'allow (Cork Pouch)',
    ]),
  ].join('');
}

/** Up to `size` tables of each of two kinds, whose seats add up to `seats`. */
export function restaurant(size) {
  return [
    block('product', [`0..${size} Long long`, `0..${size} Bistro bistro`, `num 1-${7 * size} seats`]),
    block('structure Long', ['3..5 Chair chairs']),
    block('structure Bistro', ['1..2 Chair chairs']),
    block('structure Chair', []),
    block('behavior', ['imply seats = count(long.chairs) + count(bistro.chairs)']),
  ].join('');
}
