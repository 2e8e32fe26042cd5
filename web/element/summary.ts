// The summary dialog: the bill of materials, and the ways to take it along.

import { html, nothing, type TemplateResult } from 'lit';
import { billOf } from '../shop/bill.js';
import { csvOf } from '../shop/csv.js';
import { dialog } from './dialog.js';
import { noticeAt } from './notices.js';
import type { Display, Scene } from './scene.js';
import { print, sheet } from './sheet.js';

export const LINES_AT_ONCE = 150;
/** Some browsers read the file only after the click has returned. */
const KEEP_FILE_MILLISECONDS = 60_000;

function saveFile(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MILLISECONDS);
}

export function summaryDialog(summary: NonNullable<Display['summary']>, scene: Scene): TemplateResult {
  const { wording, session, show } = scene;
  const bill = billOf(scene.product, scene.wording);
  const name =
    bill.title
      ?.toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'configuration';
  // Without HTTPS or leave there is no clipboard, so the link is shown as well.
  const copyLink = async () => {
    const link = scene.link();
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    show({ summary: { ...summary, link, isCopied } });
  };
  const link = html`
    <input readonly aria-label=${wording.say('link')} .value=${summary.link ?? ''} @focus=${(event: Event) => (event.target as HTMLInputElement).select()} />
    <p class="quiet" role="status">${summary.isCopied ? wording.say('copied') : ''}</p>`;
  const complete = () => {
    show({ summary: { lines: summary.lines } });
    session.complete('any');
  };
  const incomplete = html`
    <div class="message line">
      ${wording.say('incomplete')}
      <button @click=${session.search ? () => session.search?.abort() : complete}>${wording.say(session.search ? 'cancel' : 'complete')}</button>
    </div>`;
  const showMore = () => show({ summary: { ...summary, lines: summary.lines + LINES_AT_ONCE } });
  const body = html`
    <div class="actions">
      <button class="primary" @click=${copyLink}>${wording.say('copyLink')}</button>
      <button @click=${(event: Event) => print(scene, (event.target as Element).parentElement as Element)}>${wording.say('print')}</button>
      <button @click=${() => saveFile(`${name}.csv`, 'text/csv', csvOf(bill, scene.product, wording))}>${wording.say('downloadCsv')}</button>
      <button @click=${() => saveFile(`${name}.json`, 'application/json', JSON.stringify(bill, null, 2))}>${wording.say('downloadJson')}</button>
      <button ?disabled=${!bill.complete} @click=${() => session.exportStep((text) => saveFile(`${name}.stp`, 'model/step', text))}>${wording.say('downloadStep')}</button>
    </div>
    ${summary.link ? link : nothing} ${bill.complete ? nothing : incomplete} ${noticeAt(undefined, scene)}
    ${sheet(bill, summary.lines, scene)}
    ${bill.lines.length > summary.lines ? html`<button @click=${showMore}>${wording.say('showMore')}</button>` : nothing}
    <slot name="summary"></slot>`;
  return dialog('summary', bill.title ?? wording.say('product'), body, wording, () => show({ summary: undefined }));
}
