// One row of the form: an attribute, the heading of a part, or the button that adds one.

import { html, nothing, type TemplateResult } from 'lit';
import { type Entry, trail } from '../shop/product.js';
import type { Word } from '../shop/words.js';
import { noticeAt } from './notices.js';
import { options } from './options.js';
import type { Scene } from './scene.js';
import { typed } from './typed.js';

export const MARKS = { user: 'chosen', forced: 'forced', default: 'standard', completed: 'suggested' } as const;
const MAX_INDENT = 4;

export function row(entry: Entry, scene: Scene, shortLabel?: string): TemplateResult {
  const { field, origin, isPresent, depth } = entry;
  const { wording, product, display } = scene;
  const name = trail(field.path, product, wording);
  const isVacancy = field.kind === 'part' && !isPresent;
  // A row that a search has found stands without the parts above it, so it names them.
  const label = shortLabel ?? (display.query ? name : wording.label(field));
  return html`
    <div
      class="row ${isVacancy ? 'vacancy' : field.kind}"
      part="field"
      role="group"
      aria-label=${name}
      data-path=${field.path}
      data-origin=${origin ?? nothing}
      data-depth=${display.query ? 0 : Math.min(depth, MAX_INDENT)}
    >
      ${isVacancy ? vacancy(entry, scene) : heading(entry, label, scene)} ${control(entry, scene)}
      ${noticeAt(field.path, scene)}
    </div>`;
}

function control(entry: Entry, scene: Scene): TemplateResult | typeof nothing {
  const { field, value, origin } = entry;
  const { wording } = scene;
  const isTyped = field.kind === 'number' || field.kind === 'text';
  if (field.kind === 'part') return nothing;
  if (field.readonly || (isTyped && origin === 'forced' && !field.decided)) {
    return html`<span class="fixed">${value === undefined ? wording.range(field) || '–' : wording.value(field, value)}</span>`;
  }
  return isTyped ? typed(entry, scene) : options(entry, scene);
}

export function link(word: Word, { field }: Entry, { wording }: Scene, action: () => void): TemplateResult {
  const text = wording.say(word);
  const label = word === 'why' ? wording.label(field) : wording.inSentence(wording.label(field));
  return html`<button class="link" aria-label="${text} ${label}" @click=${action}>${text}</button>`;
}

function markOf({ field, origin, isPresent }: Entry): Word | undefined {
  if (!isPresent && field.presence === 'excluded') return field.decided ? 'leftOut' : 'unavailable';
  if (field.kind === 'part' && !(field.removable && isPresent)) return undefined;
  if (field.readonly) return undefined;
  return origin ? MARKS[origin] : isPresent ? undefined : 'optional';
}

function marks(entry: Entry, scene: Scene): TemplateResult {
  const { field, value, isPresent, filled, canRemove } = entry;
  const { session, wording } = scene;
  const mark = markOf(entry);
  const isPart = field.kind === 'part';
  const canChange = !field.readonly;
  const canLeaveOut = canChange && !isPart && !isPresent && field.presence === 'optional';
  const explain = () => session.explain(field, mark === 'unavailable' ? false : value);
  return html`
    <span class="marks">
      ${mark ? html`<span class="mark ${mark}">${wording.say(mark)}</span>` : nothing}
      ${mark === 'forced' || mark === 'unavailable' ? link('why', entry, scene, explain) : nothing}
      ${canChange && field.decided && !(isPart && isPresent) ? link('reset', entry, scene, () => session.unset(field)) : nothing}
      ${canChange && canRemove ? link('remove', entry, scene, () => session.remove(field, filled)) : nothing}
      ${canLeaveOut ? link('leaveOut', entry, scene, () => session.remove(field, 0)) : nothing}
    </span>`;
}

function heading(entry: Entry, label: string, scene: Scene): TemplateResult {
  const { image, description } = scene.wording.look(entry.field);
  return html`
    <div class="heading">
      ${image ? html`<img src=${image} alt="" loading="lazy" />` : nothing}
      <div>
        <div class="line"><span class="name">${label}</span> ${marks(entry, scene)}</div>
        ${description ? html`<p class="quiet">${scene.wording.translate(description)}</p>` : nothing}
      </div>
    </div>`;
}

function vacancy(entry: Entry, scene: Scene): TemplateResult {
  const { field } = entry;
  const { wording, session } = scene;
  const { description, surcharge } = wording.look(field);
  const text = wording.say(field.index ? 'addAnother' : 'add', { name: wording.inSentence(wording.name(field)) });
  return html`
    <div class="line">
      <button
        class="add"
        aria-disabled=${field.presence === 'excluded' && !field.decided}
        ?disabled=${field.readonly}
        @click=${() => session.add(field)}
      >
        ${text} ${surcharge === undefined ? nothing : html`<span class="surcharge">${wording.surcharge(surcharge)}</span>`}
      </button>
      ${marks(entry, scene)}
    </div>
    ${description && !field.index ? html`<p class="quiet">${wording.translate(description)}</p>` : nothing}`;
}
