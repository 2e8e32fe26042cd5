// Counts, messages and places, as every panel words them.

import { html } from 'lit';
import type { Place } from '../project.js';

export type Jump = (place: Place) => void;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Sets what a message has in backticks as code. */
export function prose(message: string): unknown {
  return message.split(/`([^`]*)`/).map((piece, at) => (at % 2 === 1 ? html`<code>${piece}</code>` : piece));
}

/** A row of a list that leads to a line of the source. */
export function entry(tone: string, label: string, content: unknown, place: Place, jump: Jump): unknown {
  return html`<button type="button" class="entry" @click=${() => jump(place)}>
    <span class="tag ${tone}">${label}</span>
    <span class="content">${content}</span>
    <span class="place">${place.file}:${place.line}</span>
  </button>`;
}

/** Buttons that page through a list, and nothing if it fits on one page. */
export function pager(
  noun: string,
  offset: number,
  size: number,
  total: number,
  go: (offset: number) => void,
): unknown {
  if (total <= size) return undefined;
  const pages = Math.ceil(total / size);
  const turnTo = (page: number) => go(size * (Math.min(Math.max(Math.floor(page) || 1, 1), pages) - 1));
  const page = offset / size + 1;
  const onChange = ({ target }: Event) => turnTo((target as HTMLInputElement).valueAsNumber);
  return html`<div class="pager">
    <button type="button" aria-label="Previous ${noun}" aria-disabled=${page <= 1} @click=${() => turnTo(page - 1)}>‹</button>
    <input type="number" aria-label="Page of ${noun}" min="1" max=${pages} .value=${String(page)} @change=${onChange} />
    of ${pages.toLocaleString('en')}
    <button type="button" aria-label="Next ${noun}" aria-disabled=${page >= pages} @click=${() => turnTo(page + 1)}>›</button>
  </div>`;
}
