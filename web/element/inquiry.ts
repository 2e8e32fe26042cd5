// The dialog that says why something is impossible or forced, and offers the repairs.

import { html, nothing, type TemplateResult } from 'lit';
import { DEADLINE } from '../shop/deadline.js';
import { trail } from '../shop/product.js';
import type { Change, Repair } from '../worker/index.js';
import { closeDialog, dialog } from './dialog.js';
import { statement, valueAt } from './notices.js';
import type { Scene } from './scene.js';
import type { Inquiry } from './state.js';

const MAX_ITEMS = 12;

function list(items: unknown[], look: string, { wording }: Scene): TemplateResult {
  const rest = items.length - MAX_ITEMS;
  return html`
    <ul class=${look}>
      ${items.slice(0, MAX_ITEMS).map((item) => html`<li>${item}</li>`)}
      ${rest > 0 ? html`<li class="quiet">+${wording.numerals.show(rest)}</li>` : nothing}
    </ul>`;
}

function reasons({ conflict, isUnchecked, path }: Inquiry, { wording, product }: Scene): string[] {
  if (isUnchecked) return [wording.say('unchecked')];
  const texts = conflict?.rules.map(({ explanation }) => wording.translate(explanation)) ?? [];
  if (texts.length > 0) return [...new Set(texts)];
  // Declarations are worded for the modeller. To a buyer, the range says the same.
  const field = product.fields.get(path);
  return [(field?.kind === 'number' && wording.range(field)) || wording.say('byDesign')];
}

/** A missed deadline is blamed on every rule along the longest chain of work, so those are folded away. */
function grounds(inquiry: Inquiry, scene: Scene): TemplateResult {
  const { wording } = scene;
  const { conflict, refused } = inquiry;
  const rules = list(reasons(inquiry, scene), 'reasons', scene);
  const deadline = refused && conflict && [inquiry, ...conflict.decisions].find(({ path }) => path === DEADLINE)?.value;
  if (deadline === undefined) return rules;
  return html`
    <p>${wording.say('tooLate', { time: valueAt(DEADLINE, deadline, scene) })}</p>
    <details><summary>${wording.say('why')}</summary>${rules}</details>`;
}

function offer(inquiry: Inquiry, repair: Repair, isFirst: boolean, scene: Scene): TemplateResult {
  const { session, wording, product } = scene;
  const isTold = ({ path }: Change) => {
    const field = product.fields.get(path);
    return (
      repair.retract.includes(path) ||
      !(path === inquiry.path || (field && (field.hidden || wording.look(field).hidden)))
    );
  };
  const change = ({ path, from, to }: Change) => html`
    <span>${trail(path, product, wording)}</span>
    <span><del>${valueAt(path, from, scene)}</del> → ${to === undefined ? wording.say('reopened') : valueAt(path, to, scene)}</span>`;
  const accept = (event: Event) => {
    closeDialog(event.target);
    session.repair(inquiry, repair);
  };
  return html`
    <div class="repair" role="group" aria-label=${repair.retract.map((path) => trail(path, product, wording)).join(', ')}>
      <p class="name">${wording.say(isFirst ? 'repair' : 'otherRepair')}</p>
      ${list(repair.changes.filter(isTold).map(change), 'changes', scene)}
      <button class=${isFirst ? 'primary' : ''} ?autofocus=${isFirst} @click=${accept}>${wording.say('applyRepair')}</button>
    </div>`;
}

export function inquiryDialog(inquiry: Inquiry, scene: Scene): TemplateResult {
  const { session, wording } = scene;
  const { path, value, conflict, refused } = inquiry;
  const repairs = refused?.repairs ?? [];
  const causes =
    repairs.length > 0 ? [] : (conflict?.decisions ?? []).map((each) => statement(each.path, each.value, scene));
  const cycle = conflict?.cycle?.map((part) => wording.pathLabel(part)).join(' → ');
  const keep = html`<button @click=${(event: Event) => closeDialog(event.target)}>${wording.say('keep')}</button>`;
  const body = html`
    <p class="subject">${statement(path, value, scene)}</p>
    ${grounds(inquiry, scene)}
    ${cycle ? html`<p class="message cycle">${cycle}</p>` : nothing}
    ${causes.length > 0 ? html`<div><p class="name">${wording.say('because')}</p>${list(causes, 'causes', scene)}</div>` : nothing}
    ${repairs.map((repair, at) => offer(inquiry, repair, at === 0, scene))} ${repairs.length > 0 ? keep : nothing}`;
  const title = wording.say(refused ? (repairs.length > 0 ? 'refused' : 'never') : 'whyTitle');
  // The event comes late, when a repair may already have led to the next inquiry.
  return dialog('inquiry', title, body, wording, () => session.inquiry === inquiry && session.closeInquiry());
}
