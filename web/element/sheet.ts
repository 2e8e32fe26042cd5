// The bill of materials as a table, on the screen and on paper.

import { html, nothing, render, type TemplateResult } from 'lit';
import type { Item } from '../api/types.js';
import { type Bill, type BillFigure, type BillLine, billOf } from '../shop/bill.js';
import { picture } from './picture.js';
import type { Scene } from './scene.js';
import { sheetStyles } from './styles/sheet.js';

export function sheet({ lines, totals, price, items }: Bill, limit: number, scene: Scene): TemplateResult {
  const { wording } = scene;
  const hasSurcharges = lines.some(({ surcharge }) => Number(surcharge));
  const line = ({ section, label, value, text, quantity, surcharge }: BillLine, at: number) => html`
    ${section && section !== lines[at - 1]?.section ? html`<tr class="section"><th colspan=${hasSurcharges ? 3 : 2}>${section}</th></tr>` : nothing}
    <tr class=${value === undefined ? 'open' : ''}>
      <th scope="row">${quantity > 1 ? `${wording.numerals.show(quantity)} × ` : ''}${label}</th>
      <td>${text}</td>
      ${hasSurcharges ? html`<td class="amount">${Number(surcharge) ? wording.surcharge(Number(surcharge) * quantity) : ''}</td>` : nothing}
    </tr>`;
  const figure = (each: BillFigure) =>
    html`<div class=${each === price ? 'sum' : ''}><dt>${each.label}</dt><dd>${each.text}</dd></div>`;
  const figures = [...totals, ...(price ? [price] : [])];
  return html`
    <div class="sheet">
      ${picture(scene)} ${figures.length > 0 ? html`<dl>${figures.map(figure)}</dl>` : nothing}
      <table aria-label=${wording.say('summary')}><tbody>${lines.slice(0, limit).map(line)}</tbody></table>
      ${items ? partsList(items.slice(0, limit), scene) : nothing}
    </div>`;
}

function partsList(items: Item[], { wording }: Scene): TemplateResult {
  const row = ({ number, quantity }: Item) =>
    html`<tr><th scope="row">${number}</th><td class="amount">${quantity === '?' ? quantity : wording.numerals.show(String(quantity))}</td></tr>`;
  return html`
    <table aria-label=${wording.say('partsList')}><tbody>
      <tr class="section"><th colspan="2">${wording.say('partsList')}</th></tr>${items.map(row)}
    </tbody></table>`;
}

export function paper(scene: Scene): TemplateResult {
  const bill = billOf(scene.product, scene.wording);
  return html`
    <div class="paper">
      <h2>${bill.title ?? scene.wording.say('product')}</h2>
      ${bill.complete ? nothing : html`<p>${scene.wording.say('incomplete')}</p>`} ${sheet(bill, Infinity, scene)}
      <p><a href=${scene.link()}>${scene.wording.say('link')}</a></p>
    </div>`;
}

/** From a frame of its own, so that nothing of the page around the element is printed. */
export async function print(scene: Scene, beside: Element): Promise<void> {
  beside.querySelector('iframe')?.remove();
  const frame = Object.assign(document.createElement('iframe'), {
    className: 'printer',
    tabIndex: -1,
    ariaHidden: 'true',
  });
  beside.append(frame);
  const view = frame.contentWindow as Window & typeof globalThis;
  const styles = new view.CSSStyleSheet();
  styles.replaceSync(`body { font: 10pt/1.4 system-ui, sans-serif } ${sheetStyles.cssText}`);
  view.document.adoptedStyleSheets = [styles];
  view.document.title = scene.wording.translate(scene.wording.presentation.title) ?? document.title;
  view.document.documentElement.lang = scene.wording.language;
  render(paper(scene), view.document.body);
  await Promise.allSettled([...view.document.images].map((image) => image.decode()));
  view.print();
}
