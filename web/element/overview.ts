// Beside the form: how far the buyer has come, the price, and the actions on the whole.

import { html, nothing, svg, type TemplateResult } from 'lit';
import { figureText } from '../shop/bill.js';
import { type Shown, trail } from '../shop/product.js';
import type { Word } from '../shop/words.js';
import { messages, noticeAt } from './notices.js';
import type { Scene } from './scene.js';
import { LINES_AT_ONCE } from './summary.js';

const MAX_RECENT = 8;
const BACK_ARROW = svg`<path d="M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3" />`;

/** A disabled button would drop the focus, so one that has nothing to do only says so. */
function action(word: Word, isEnabled: boolean, act: () => void, { wording }: Scene, look = ''): TemplateResult {
  return html`<button class="action ${look}" aria-disabled=${!isEnabled} @click=${() => isEnabled && act()}>${wording.say(word)}</button>`;
}

export function overview(scene: Scene): TemplateResult {
  const { session, product, wording } = scene;
  const { settled, questions, isComplete } = product;
  const { goal, decisions } = session.step;
  const { numerals } = wording;
  const counts = { count: numerals.show(settled), total: numerals.show(questions) };
  const total = (entry: Shown) =>
    html`<div><dt>${wording.label(entry.field)}</dt><dd>${figureText(entry, wording)}</dd></div>`;
  const toggle = () => session.complete(goal ? undefined : 'any');
  return html`
    <aside class="overview" part="overview" aria-label=${wording.say('product')}>
      <div class="line">
        <span class="name" role="status">${isComplete ? wording.say('finished') : wording.say('progress', counts)}</span>
        <span class="quiet count">${remaining(scene)}</span>
      </div>
      <progress aria-hidden="true" max=${questions || 1} value=${isComplete ? questions || 1 : settled}></progress>
      ${product.totals.length > 0 ? html`<dl class="totals">${product.totals.map(total)}</dl>` : nothing}
      ${session.process?.finish(scene)}
      ${wording.presentation.picture ? nothing : recent(scene)}
      <div class="actions">
        ${isComplete && !goal ? nothing : action(goal ? 'clearSuggestions' : 'complete', true, toggle, scene)}
        ${session.model.hasObjective ? action('best', goal !== 'best', () => session.complete('best'), scene) : nothing}
        ${action('startOver', decisions.length > 0 || !!goal, () => session.startOver(), scene, 'link')}
      </div>
      ${noticeAt(undefined, scene)}
    </aside>`;
}

function remaining({ session: { count }, wording }: Scene): string {
  if (count === undefined) return '';
  return count === 1n
    ? wording.say('oneRemaining')
    : wording.say('remaining', { count: wording.numerals.count(count) });
}

function recent({ session, product, wording }: Scene): TemplateResult {
  const lines = session.step.decisions.slice(-MAX_RECENT).flatMap(({ path, action, value }) => {
    const field = product.fields.get(path);
    if (!field || field.hidden || action === 'exclude') return [];
    return [html`<div><dt>${trail(path, product, wording)}</dt><dd>${wording.value(field, value)}</dd></div>`];
  });
  if (lines.length > 0) return html`<dl class="recent">${lines}</dl>`;
  return html`<p class="quiet recent" ?hidden=${product.isComplete}>${wording.say('hint')}</p>`;
}

/** On a narrow screen it stays at the lower edge, so it holds what must always be in sight. */
export function dock(scene: Scene): TemplateResult {
  const { session, product, wording } = scene;
  const travel = (word: 'undo' | 'redo', isEnabled: boolean) => html`
    <button
      class="action icon ${word}"
      aria-label=${wording.say(word)}
      title=${wording.say(word)}
      aria-disabled=${!isEnabled}
      @click=${() => isEnabled && session[word]()}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">${BACK_ARROW}</svg>
    </button>`;
  const price =
    product.price &&
    html`<span class="quiet">${wording.label(product.price.field)}</span> <strong>${figureText(product.price, wording)}</strong>`;
  return html`
    <div class="dock" part="dock">
      ${messages(scene)}
      <div class="bar">
        <div class="price" part="price" aria-live="polite" aria-atomic="true">${price}</div>
        ${travel('undo', session.canUndo)} ${travel('redo', session.canRedo)}
        ${action('summary', true, () => scene.show({ summary: { lines: LINES_AT_ONCE } }), scene, 'primary')}
      </div>
      ${session.pending > 0 ? working(scene) : nothing}
    </div>`;
}

/** The style sheet holds it back for a moment, so that quick work shows nothing. */
export function working({ session: { search }, wording }: Scene): TemplateResult {
  return html`
    <div class="working">
      <span class="spinner"></span> ${wording.say('working')}
      ${search ? html`<button class="link" @click=${() => search.abort()}>${wording.say('cancel')}</button>` : nothing}
    </div>`;
}
