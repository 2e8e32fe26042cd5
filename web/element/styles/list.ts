// The list for a choice of many options.

import { css } from 'lit';

export const listStyles = css`
  .unfold { display: flex; align-items: center; gap: 0.75rem; width: 100%; padding-block: 0.375rem; text-align: start; }
  .unfold > span { display: grid; flex: 1; }
  .unfold::after { content: ''; flex: none; width: 0.5rem; height: 0.5rem; border: solid var(--muted); border-width: 0 2px 2px 0; rotate: 45deg; translate: 0 -25%; }
  .unfold[aria-expanded='true']::after { rotate: 225deg; translate: 0 25%; }
  .list img { flex: none; width: 3rem; height: 3rem; border-radius: calc(var(--radius) / 2); object-fit: contain; }
  .unfolded { display: grid; gap: 0.5rem; margin-top: 0.5rem; padding: 0.5rem; border-radius: var(--radius); background: var(--shade); }

  .tools { display: flex; flex-wrap: wrap; align-items: center; gap: 0.375rem; }
  .tools p { flex: 1 0 auto; padding-inline: 0.25rem; }
  .tools :is(select, button), .filters .filter :is(select, input) {
    min-height: 2.5rem;
    padding: 0 0.625rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    color: inherit;
    font: inherit;
  }
  .tools :is(select, button) { font-size: 0.875rem; }
  .tools [aria-expanded='true'] { border-color: var(--accent); background: var(--tint); }
  .filters { display: grid; grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr)); align-items: end; gap: 0.5rem; padding: 0.25rem; }
  .filters .link { grid-column: 1 / -1; justify-self: end; }
  .filter { display: grid; gap: 0.125rem; }
  .filters .filter :is(select, input) { width: 100%; padding-inline: 0.5rem; }
  .filters .filter input[aria-invalid='true'] { border-color: var(--alert); color: var(--alert); }
  .from-to { display: flex; align-items: center; gap: 0.25rem; }
  .from-to span { flex: none; color: var(--muted); }

  .listed { display: grid; grid-auto-rows: max-content; gap: 0.375rem; max-height: min(28rem, 60vh); margin: -0.375rem; padding: 0.375rem; overflow-y: auto; }
  .listed .option { display: grid; grid-template-columns: auto auto 1fr auto; align-content: center; gap: 0; padding: 0.5rem 0.75rem; }
  .listed :is(img, .swatch) { grid-area: 1 / 1 / span 3; margin-inline-end: 0.75rem; }
  .listed .swatch { grid-column: 2; }
  .listed .label { grid-area: 1 / 3; font-weight: 500; }
  .listed :is(.description, .facts) { grid-column: 3 / -1; color: var(--muted); font-size: 0.8125rem; line-height: 1.35; }
  .listed .surcharge { grid-area: 1 / 4; align-self: baseline; margin-inline-start: 0.75rem; color: inherit; font-variant-numeric: tabular-nums; }
  @container (max-width: 26rem) {
    .tools p { order: 1; flex-basis: 100%; }
    .tools select { flex: 1; }
  }
`;
