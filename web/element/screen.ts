// The whole screen, put together.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Blocks } from './blocks.js';
import { form } from './form.js';
import { inquiryDialog } from './inquiry.js';
import { dropped } from './notices.js';
import { dock, overview } from './overview.js';
import { picture } from './picture.js';
import type { Scene } from './scene.js';
import { summaryDialog } from './summary.js';

export function screen(scene: Scene, faults: string[], blocks: Blocks): TemplateResult {
  const { session, wording, display } = scene;
  const { title, description } = wording.presentation;
  const header = html`
    <div class="header" part="header">
      <h2>${wording.translate(title)}</h2>
      ${description ? html`<p class="quiet">${wording.translate(description)}</p>` : nothing}
    </div>`;
  return html`
    <div class="screen" @keydown=${(event: KeyboardEvent) => travel(event, scene)}>
      ${title ? header : nothing} ${faults.map((fault) => html`<p class="message error" role="alert">${fault}</p>`)}
      ${dropped(scene)}
      <div class="columns ${wording.presentation.picture ? 'pictured' : ''}">
        <div class="side">${picture(scene)} ${overview(scene)} ${dock(scene)}</div>
        ${session.tree?.form(scene) ?? form(scene, blocks)}
      </div>
    </div>
    ${session.inquiry ? keyed(session.inquiry, inquiryDialog(session.inquiry, scene)) : nothing}
    ${display.summary ? summaryDialog(display.summary, scene) : nothing}`;
}

/** In a text box the shortcut stays the box's own. */
function travel(event: KeyboardEvent, { session }: Scene): void {
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== 'z' || event.target instanceof HTMLInputElement)
    return;
  event.preventDefault();
  if (event.shiftKey) session.redo();
  else session.undo();
}
