// A modal dialog that is open for as long as it is drawn.

import { html, type TemplateResult } from 'lit';
import type { Wording } from '../shop/wording.js';

export function dialog(
  kind: string,
  title: string,
  body: TemplateResult,
  wording: Wording,
  onClose: () => void,
): TemplateResult {
  // The body fills the dialog, so a click on the dialog itself is one on the backdrop.
  const onClick = ({ target, currentTarget }: Event) => target === currentTarget && closeDialog(target);
  return html`
    <dialog class=${kind} part="dialog" aria-label=${title} @close=${onClose} @click=${onClick}>
      <div class="body">
        <div class="line">
          <h2>${title}</h2>
          <button class="icon" aria-label=${wording.say('close')} @click=${(event: Event) => closeDialog(event.target)}>
            <svg viewBox="0 0 24 24" aria-hidden="true"><path d="m6 6 12 12M18 6 6 18" /></svg>
          </button>
        </div>
        ${body}
      </div>
    </dialog>`;
}

/** Closing, unlike removing, gives the focus back to where it came from. */
export function closeDialog(inside: EventTarget | null): void {
  (inside as Element).closest('dialog')?.close();
}
