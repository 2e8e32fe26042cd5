// What the buyer is told outside a dialog: the model's messages, dropped decisions, and failures.

import { html, nothing, type TemplateResult } from 'lit';
import { readable } from '../shop/names.js';
import { trail } from '../shop/product.js';
import type { Wording } from '../shop/wording.js';
import { CoomError, type Dropped, type Message, type Scalar } from '../worker/index.js';
import type { Scene } from './scene.js';

const MAX_DROPPED = 50;

/** "Front wheel › Size: W14". The model need not have the path. */
export function statement(path: string, value: Scalar | undefined, scene: Scene): string {
  const name = trail(path, scene.product, scene.wording);
  return value === undefined ? name : `${name}: ${valueAt(path, value, scene)}`;
}

export function valueAt(path: string, value: Scalar, { product, wording }: Scene): string {
  const field = product.fields.get(path);
  if (field && (field.kind !== 'number' || !Number.isNaN(Number(value)))) return wording.value(field, value);
  if (typeof value === 'boolean') return wording.say(value ? 'yes' : 'no');
  return typeof value === 'number' ? wording.numerals.show(value) : wording.translate(readable(value));
}

/** The outcome of the latest action, at its field or, without a path, beside the actions on the whole. */
export function noticeAt(
  path: string | undefined,
  { session, product, wording }: Scene,
): TemplateResult | typeof nothing {
  const { notice } = session;
  if (!notice || notice.path !== path) return nothing;
  const names = (notice.paths ?? []).map((each) => trail(each, product, wording)).join(', ');
  return html`<p class="notice" role="alert">${notice.word ? wording.say(notice.word, { names }) : notice.text}</p>`;
}

export function messages({ session, product, wording }: Scene): TemplateResult {
  const { status, messages } = session.view;
  const message = ({ level, text, path }: Message) =>
    html`<p class="message ${level}">${path ? `${trail(path, product, wording)}: ` : ''}${wording.translate(text)}</p>`;
  return html`
    <div class="messages" aria-live="polite">
      ${status === 'unknown' ? html`<p class="message">${wording.say('inexact')}</p>` : nothing}
      ${messages.filter(({ level }) => level !== 'debug').map(message)}
    </div>`;
}

export function dropped(scene: Scene): TemplateResult | typeof nothing {
  const { session, wording } = scene;
  if (session.dropped.length === 0) return nothing;
  const item = ({ path, value, conflict }: Dropped) => html`
    <li>
      ${statement(path, value, scene)}
      <span class="quiet">${conflict?.rules.map(({ explanation }) => wording.translate(explanation)).join(' ')}</span>
    </li>`;
  const rest = session.dropped.length - MAX_DROPPED;
  return html`
    <div class="message warn dropped" role="alert">
      <p>${wording.say('dropped')}</p>
      <ul>
        ${session.dropped.slice(0, MAX_DROPPED).map(item)}
        ${rest > 0 ? html`<li>+${wording.numerals.show(rest)}</li>` : nothing}
      </ul>
      <button @click=${() => session.acceptDropped()}>${wording.say('close')}</button>
    </div>`;
}

export function failure(error: Error, wording: Wording): TemplateResult {
  const diagnostics = error instanceof CoomError ? error.diagnostics : [];
  const items = diagnostics.map(
    ({ file, line, column, message, hints }) => html`
      <li>${message} <span class="quiet">${file}, line ${line}, column ${column}. ${hints.join(' ')}</span></li>`,
  );
  return html`
    <div class="failure" role="alert">
      <h2>${wording.say('failed')}</h2>
      ${items.length > 0 ? html`<ul>${items}</ul>` : html`<p>${error.message}</p>`}
    </div>`;
}
