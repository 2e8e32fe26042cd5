// Seeded products with prices, in the standard dialect. Each has a `total`, and a `budget` that rules some of it out.

import { block, names } from './generators.mjs';
import { seededPicker } from './random.mjs';

const PRICES = Array.from({ length: 500 }, (_, step) => 20 + 5 * step);

const product = (features, rules) =>
  block('product', [...features, 'num 0-1000000 budget', 'num total']) +
  block('behavior', [...rules, 'require total <= budget']);

/** Four parts from catalogues of `size` options in all. They must have one socket, and share a supply of power. */
export function catalogue(size) {
  const pick = seededPicker();
  const parts = names('part', 4);
  const option = (name) => `${name} = (${pick(PRICES)}, ${pick(PRICES) / 5}, ${pick([1, 2, 3, 4, 5])})`;
  const attributes = ['price', 'watts', 'socket'].map((name) => `attribute num ${name}`);
  // With these, the budget leaves a choice at any size.
  const cheap = ['Basic = (20, 5, 1)', 'Plus = (60, 10, 1)'];
  const sum = (attribute) => parts.map((part) => `${part}.${attribute}`).join(' + ');
  const sockets = parts.slice(1).map((part) => `require ${part}.socket = part0.socket`);
  const enumeration = (_, at) =>
    block(`enumeration Part${at}`, [...attributes, ...cheap, ...names('P', size / 4 - cheap.length).map(option)]);
  const features = parts.map((part, at) => `Part${at} ${part}`);
  const rules = [...sockets, `require ${sum('watts')} <= 900`, `imply total = ${sum('price')}`];
  return { model: product(features, rules) + parts.map(enumeration).join(''), budget: 2500 };
}

/** A price for each of `size` pairs of a width and one of 20 heights, into a number without a range. */
export function priceTable(size) {
  const pick = seededPicker();
  const [widths, heights] = [names('W', size / 20), names('H', 20)];
  const rows = widths.flatMap((width) => heights.map((height) => `(${pick(PRICES)}) (${width}, ${height})`));
  const model = product(['Width width', 'Height height'], ['require (total) condition (width, height)', ...rows]);
  return { model: model + block('enumeration Width', widths) + block('enumeration Height', heights), budget: 800 };
}

/** `size` extras to take or leave. Unless they are `independent`, every fourth needs or excludes an earlier one. */
export function extras(size, { independent = false } = {}) {
  const pick = seededPicker();
  const fields = names('extra', size);
  const prices = fields.map(() => pick(PRICES));
  const rule = (field, at) => `require ${field} = No || ${pick(fields.slice(0, at))} = ${pick(['Yes', 'No'])}`;
  const rules = independent ? [] : fields.flatMap((field, at) => (at % 4 === 3 ? [rule(field, at)] : []));
  const total = `imply total = ${fields.map((field) => `${field}.price`).join(' + ')}`;
  const features = fields.map((field, at) => `Extra${at} ${field}`);
  const enumeration = (price, at) => `enumeration Extra${at} { attribute num price; No = (0); Yes = (${price}) }\n`;
  return { model: product(features, [...rules, total]) + prices.map(enumeration).join(''), budget: 8000, prices };
}

/** `size` conditional defaults on a quarter as many choices, of which the first ten have a price. */
export function defaults(size) {
  const pick = seededPicker();
  const [fields, options] = [names('pick', size / 4), names('O', 6)];
  const rules = Array.from({ length: size }).flatMap(() => {
    const at = pick([...fields.keys()].slice(1));
    return [`condition ${pick(fields.slice(0, at))} = ${pick(options)}`, `default ${fields[at]} = ${pick(options)}`];
  });
  const terms = fields.slice(0, 10).map((field) => `${field}.price`);
  const features = fields.map((field) => `Pick ${field}`);
  const priced = ['attribute num price', ...options.map((option, at) => `${option} = (${100 * at})`)];
  const model = product(features, [...rules, `imply total = ${terms.join(' + ')}`]);
  return { model: model + block('enumeration Pick', priced), budget: 2000 };
}
