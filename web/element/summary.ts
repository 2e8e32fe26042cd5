// The panel beside the form: how far the buyer has come, what is settled, and the actions on the whole.

import { html, nothing, type TemplateResult } from 'lit';
import { type Entry, trail } from './outline.js';
import type { Session } from './session.js';
import { numberLabel, valueLabel } from './wording.js';

const MAX_LINES = 40;

export function summary(entries: Entry[], session: Session): TemplateResult {
  const attributes = entries.filter(({ field, isPresent }) => field.kind !== 'part' && isPresent);
  const settled = attributes.filter(({ value }) => value !== undefined).length;
  const hasOpenSlot = entries.some(({ field, isPresent }) => !isPresent && field.presence === 'optional');
  const isComplete = settled === attributes.length && (session.completion !== undefined || !hasOpenSlot);
  const progress = isComplete ? 'Complete' : `${numberLabel(settled)} of ${numberLabel(attributes.length)} chosen`;
  const { notice } = session;
  return html`
    <aside aria-label="Summary">
      <div class="heading">
        <h2>Your product</h2>
        <span class="mark" role="status">${progress}</span>
      </div>
      <progress aria-label="Progress" max=${attributes.length || 1} value=${isComplete ? attributes.length || 1 : settled}></progress>
      ${lines(entries)}
      ${notice && notice.path === undefined ? html`<p class="notice" role="alert">${notice.text}</p>` : nothing}
      <div class="actions">
        <button ?disabled=${!session.canUndo} @click=${() => session.undo()}>Undo</button>
        <button ?disabled=${!session.canRedo} @click=${() => session.redo()}>Redo</button>
        <button class="primary" ?disabled=${isComplete} @click=${() => session.complete()}>Complete the rest</button>
      </div>
    </aside>`;
}

function lines(entries: Entry[]): TemplateResult {
  const isListed = ({ field, value, isPresent }: Entry) =>
    isPresent && (field.kind === 'part' ? field.removable : value !== undefined);
  const listed = entries.filter(isListed);
  // Of a long list, the buyer's own choices are the ones worth the room.
  const shown = listed.length > MAX_LINES ? listed.filter(({ field }) => field.decided).slice(0, MAX_LINES) : listed;
  const line = (entry: Entry) =>
    html`<div><dt>${trail(entry)}</dt><dd>${valueLabel(entry.field, entry.value ?? true)}</dd></div>`;
  const rest = listed.length - shown.length;
  return html`
    <div class="lines">
      <dl>${shown.map(line)}</dl>
      ${listed.length === 0 ? html`<p class="mark">Start anywhere. Whatever stays open can be completed for you.</p>` : nothing}
      ${rest > 0 ? html`<p class="mark">${numberLabel(rest)} ${shown.length > 0 ? 'more ' : ''}settled</p>` : nothing}
    </div>`;
}
