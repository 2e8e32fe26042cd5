// The row of one feature: its fold, its box, how it came by its state, and what the model says about it.

import { html, nothing, type TemplateResult } from 'lit';
import type { Entry } from '../../shop/product.js';
import type { Word } from '../../shop/words.js';
import { noticeAt } from '../notices.js';
import { link, MARKS } from '../rows.js';
import { fixedAttributes } from './attributes.js';
import type { Drawing } from './drawing.js';
import { type Feature, rivalsOf } from './features.js';

/** What the place in the tree makes plain gets no mark, or a large branch would repeat it in every row. */
function markOf({ parent, group }: Feature, entry: Entry, isPassedOver: boolean, drawing: Drawing): Word | undefined {
  const { value, origin } = entry;
  const isMandatory = group?.kind === 'mandatory';
  if (!origin) return isMandatory ? 'included' : undefined;
  if (value) return origin !== 'forced' ? MARKS[origin] : isMandatory ? 'included' : parent && 'forced';
  if (origin === 'user') return 'leftOut';
  const isCutOff = parent && drawing.entries.get(parent.path)?.value === false;
  return origin === 'forced' && !isCutOff && !isPassedOver ? 'unavailable' : undefined;
}

function pick(feature: Feature, { field, value, origin }: Entry, { scene: { session }, entries, folding }: Drawing) {
  if (value && origin === 'user') return session.unset(field);
  // It is refused, with the reason and the repairs.
  if (value && origin === 'forced') return session.set(field, false);
  const rivals = rivalsOf(feature).filter(({ path }) => entries.get(path)?.field.value === true);
  session.set(
    field,
    true,
    rivals.map(({ path }) => path),
  );
  const isExpected = origin !== 'forced' || rivals.length > 0;
  if (isExpected && feature.children.length > 0 && folding.shown(feature) === 0) folding.toggle(feature);
}

function fold(feature: Feature, label: string, { folding }: Drawing): TemplateResult {
  if (feature.children.length === 0) return html`<span class="fold"></span>`;
  const isUnfolded = folding.shown(feature) > 0;
  return html`<button class="fold" aria-label=${label} aria-expanded=${isUnfolded} @click=${() => folding.toggle(feature)}></button>`;
}

/** `isPassedOver` tells that the buyer has chosen a member of its alternative, which a click on it would replace. */
export function featureRow(feature: Feature, entry: Entry, isPassedOver: boolean, drawing: Drawing): TemplateResult {
  const { field, value, origin } = entry;
  const { scene, finds } = drawing;
  const { wording, session } = scene;
  const { description, image, surcharge } = wording.look(field);
  const label = wording.label(field);
  const mark = markOf(feature, entry, isPassedOver, drawing);
  const isRadio = feature.group?.kind === 'alternative';
  const isBlocked = origin === 'forced' && !value && !isPassedOver;
  const leaveOut = html`
    <button
      class="icon exclude"
      aria-label="${wording.say('leaveOut')} ${wording.inSentence(label)}"
      title=${wording.say('leaveOut')}
      @click=${() => session.set(field, false)}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true"><path d="m7 7 10 10M17 7 7 17" /></svg>
    </button>`;
  const canLeaveOut = origin !== 'user' && origin !== 'forced' && value !== false && mark !== 'included';
  return html`
    <div
      class="row feature ${finds?.matches.has(feature) ? 'found' : ''}"
      part="field"
      data-path=${field.path}
      data-state=${value === undefined ? 'open' : value ? 'selected' : 'excluded'}
      data-origin=${origin ?? nothing}
    >
      ${fold(feature, label, drawing)}
      <div class="line">
        <button
          class="pick"
          part="feature"
          role=${isRadio ? 'radio' : 'checkbox'}
          title=${field.path}
          aria-checked=${value === undefined && !isRadio ? 'mixed' : value === true}
          aria-disabled=${isBlocked}
          aria-description=${wording.say(mark ?? (value === undefined ? 'open' : value ? 'yes' : 'no'))}
          @click=${() => pick(feature, entry, drawing)}
        >
          ${image ? html`<img src=${image} alt="" loading="lazy" />` : nothing}
          <span class="label">${label}</span>
          ${surcharge === undefined ? nothing : html`<span class="surcharge">${wording.surcharge(surcharge)}</span>`}
        </button>
        <span class="marks">
          ${mark ? html`<span class="mark ${mark}">${wording.say(mark)}</span>` : nothing}
          ${mark === 'forced' || mark === 'unavailable' ? link('why', entry, scene, () => session.explain(field, value)) : nothing}
          ${field.decided ? link('reset', entry, scene, () => session.unset(field)) : nothing}
          ${canLeaveOut ? leaveOut : nothing}
        </span>
      </div>
      ${description ? html`<p class="quiet">${wording.translate(description)}</p>` : nothing}
      ${fixedAttributes(feature, wording)} ${noticeAt(field.path, scene)}
    </div>`;
}
