// The bill of materials as CSV.

import type { Scalar } from '../api/types.js';
import type { Bill, BillFigure, BillLine } from './bill.js';
import type { Product } from './product.js';
import type { Wording } from './wording.js';

/** A spreadsheet would run a cell that starts like a formula. An apostrophe keeps it text. */
function textCell(text = ''): string {
  return `"${(/^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

/** With the separator and the decimal mark that a spreadsheet in the visitor's locale expects. */
export function csvOf({ lines, totals, price, items = [] }: Bill, product: Product, wording: Wording): string {
  const hasComma = wording.numerals.decimalMark === ',';
  const numberCell = (number: Scalar = '') =>
    /^-?[\d.]*$/.test(String(number)) ? String(number).replace('.', hasComma ? ',' : '.') : textCell(String(number));
  const row = ({ path, section, label, value, text, unit, quantity, surcharge }: BillFigure & Partial<BillLine>) => {
    const isNumber = value !== undefined && product.fields.get(path)?.kind === 'number';
    const choice = isNumber ? [numberCell(value), textCell(unit)] : [textCell(text), textCell()];
    return [textCell(section), textCell(label), ...choice, numberCell(quantity), numberCell(surcharge)];
  };
  const header = (['section', 'item', 'choice', 'unit', 'quantity', 'surcharge'] as const).map((word) =>
    textCell(wording.say(word)),
  );
  const rows = [header, ...[...lines, ...totals, ...(price ? [price] : [])].map(row)];
  if (items.length > 0) {
    rows.push(
      [],
      (['articleNumber', 'quantity', 'unitPrice'] as const).map((word) => textCell(wording.say(word))),
    );
    for (const item of items) rows.push([textCell(item.number), numberCell(item.quantity), numberCell(item.price)]);
  }
  // Excel takes a file for UTF-8 only if it has the mark.
  return `\uFEFF${rows.map((cells) => `${cells.join(hasComma ? ';' : ',')}\r\n`).join('')}`;
}
