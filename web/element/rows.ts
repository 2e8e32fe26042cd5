// The form: a row for each field, inside a card for each part.

import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { control } from './controls.js';
import type { Branch, Entry } from './outline.js';
import type { Session } from './session.js';
import { fieldLabel, lowerFirst, readable } from './wording.js';

const MARKS = { user: 'Your choice', forced: 'Follows from the rules', default: 'Standard', completed: 'Suggested' };

export function rows(branches: Branch[], session: Session): unknown {
  return repeat(
    branches,
    ({ entry }) => entry.field.path,
    ({ entry, children }) => {
      const { field, value, origin, isPresent, isLast } = entry;
      if (field.kind === 'part') return isPresent ? part(entry, children, session) : vacancy(entry, session);
      const notice = session.notice?.path === field.path && session.notice;
      return guard([session, field, value, origin, isPresent, isLast, notice], () => attribute(entry, session));
    },
  );
}

function noticeAt({ field }: Entry, { notice }: Session): TemplateResult | typeof nothing {
  return notice?.path === field.path ? html`<p class="notice" role="alert">${notice.text}</p>` : nothing;
}

function link(text: string, { field }: Entry, action: () => void): TemplateResult {
  const label = `${text} ${lowerFirst(fieldLabel(field))}`;
  return html`<button class="link" aria-label=${label} ?disabled=${field.readonly} @click=${action}>${text}</button>`;
}

function isLeftOut({ field }: Entry): boolean {
  return field.decided && field.presence === 'excluded';
}

function attribute(entry: Entry, session: Session): TemplateResult {
  const { field, origin, isLast } = entry;
  const mark = isLeftOut(entry) ? 'Left out' : origin ? MARKS[origin] : field.removable ? 'Optional' : '';
  const canLeaveOut = field.removable && isLast && field.presence === 'optional';
  return html`
    <div class="row" role="group" aria-label=${fieldLabel(field)} data-path=${field.path} data-origin=${origin ?? nothing}>
      <div class="heading">
        <span class="name">${fieldLabel(field)}</span>
        <span class="mark">${mark}</span>
        ${field.decided ? link('Reset', entry, () => session.unset(field)) : nothing}
        ${canLeaveOut ? link('Leave out', entry, () => session.remove(field)) : nothing}
      </div>
      ${control(entry, session)} ${noticeAt(entry, session)}
    </div>`;
}

function part(entry: Entry, children: Branch[], session: Session): TemplateResult {
  const { field, origin, isLast } = entry;
  return html`
    <section class="part" role="group" aria-label=${fieldLabel(field)} data-path=${field.path}>
      <div class="heading">
        <h3>${fieldLabel(field)}</h3>
        <span class="mark">${field.removable && origin && origin !== 'forced' ? MARKS[origin] : ''}</span>
        ${field.removable && isLast ? link('Remove', entry, () => session.remove(field)) : nothing}
      </div>
      ${noticeAt(entry, session)} ${rows(children, session)}
    </section>`;
}

function vacancy(entry: Entry, session: Session): TemplateResult {
  const { field } = entry;
  const isBlocked = field.presence === 'excluded' && !field.decided;
  return html`
    <div class="vacancy" data-path=${field.path}>
      <div class="heading">
        <button class="add" aria-disabled=${isBlocked} ?disabled=${field.readonly} @click=${() => session.add(field)}>
          Add ${field.index ? 'another ' : ''}${lowerFirst(readable(field.name))}
        </button>
        <span class="mark">${isLeftOut(entry) ? 'Left out' : isBlocked ? 'Not with these choices' : ''}</span>
        ${isLeftOut(entry) ? link('Reset', entry, () => session.unset(field)) : nothing}
      </div>
      ${noticeAt(entry, session)}
    </div>`;
}
