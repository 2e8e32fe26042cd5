// Where things stand: one column with a dock at the lower edge, and two columns once the element is wide enough.

import { css } from 'lit';

export const layoutStyles = css`
  .screen { display: grid; gap: 1.25rem; }
  .header h2 { font-size: clamp(1.625rem, 4cqi, 2.25rem); letter-spacing: -0.025em; }
  .header p { margin-top: 0.25rem; font-size: 1rem; }
  .columns { display: flex; flex-direction: column; gap: 1rem; }
  .side { display: contents; }
  .side .picture { position: sticky; top: var(--top); z-index: 2; max-height: 32vh; background: var(--shade); }
  .pictured .overview { order: 1; }

  .overview, .dock { padding: 1rem 1.25rem; border: 1px solid var(--line); border-radius: calc(var(--radius) * 1.6); background: var(--surface); }
  .overview { display: grid; gap: 0.75rem; }
  .overview .line { flex-wrap: wrap; }
  .overview .link { margin-inline-start: auto; }
  progress { width: 100%; height: 0.25rem; border: 0; border-radius: 1rem; overflow: hidden; background: var(--line); appearance: none; }
  progress::-webkit-progress-bar { background: var(--line); }
  progress::-webkit-progress-value { background: var(--accent); }
  progress::-moz-progress-bar { background: var(--accent); }
  dt { color: var(--muted); }
  .totals { display: flex; flex-wrap: wrap; gap: 0.25rem 2rem; }
  .totals dt { font-size: 0.8125rem; }
  .totals dd { font-weight: 500; font-variant-numeric: tabular-nums; }
  .recent { display: none; font-size: 0.875rem; }
  .recent div { display: flex; justify-content: space-between; gap: 1rem; padding-block: 0.2rem; }
  .recent dd { text-align: end; }

  .dock { position: sticky; bottom: 0.5rem; z-index: 3; order: 1; padding: 0.625rem 0.75rem; box-shadow: 0 0.25rem 1.5rem #0002; }
  .bar { display: flex; align-items: center; gap: 0.375rem; }
  .bar .primary { flex: none; padding-inline: 0.75rem; }
  .price { display: grid; flex: 1; line-height: 1.2; font-variant-numeric: tabular-nums; }
  .price .quiet { font-size: 0.8125rem; }
  .messages { display: grid; gap: 0.375rem; }
  .messages:has(p) { margin-bottom: 0.625rem; }
  .messages .message { padding: 0.375rem 0.75rem; font-size: 0.8125rem; }
  .working {
    position: absolute;
    inset: auto 0 calc(100% + 0.375rem);
    display: flex;
    align-items: center;
    gap: 0.625rem;
    width: fit-content;
    margin-inline: auto;
    padding: 0.5rem 1rem;
    border: 1px solid var(--line);
    border-radius: 2rem;
    background: var(--surface);
    animation: hold-back 0.4s step-end;
  }
  @keyframes hold-back { from { visibility: hidden; } }

  @container (max-width: 26rem) {
    .price:has(strong) ~ .redo[aria-disabled='true'] { display: none; }
  }

  .search { width: 100%; margin-bottom: 0.75rem; }
  nav { display: flex; gap: 0.375rem; margin: -0.25rem; padding: 0.25rem; overflow-x: auto; scrollbar-width: thin; }
  nav button { flex: none; min-height: 2.125rem; padding: 0 0.75rem; border-radius: 2rem; font-size: 0.875rem; }
  section:has(> h3) { padding-top: 2rem; }
  section > :is(h3, p):not(:has(+ p)) { margin-bottom: 1rem; }
  section > .row:first-child, section > :first-child > .row:first-child { border-top: 0; }
  /* Whatever is scrolled to must clear the picture and the dock. */
  .form :is(h3, button, input, select) { scroll-margin-block: calc(var(--top) + 1rem) 7rem; }
  .pictured .form :is(h3, button, input, select) { scroll-margin-top: calc(var(--top) + 32vh + 1rem); }

  @container (min-width: 46rem) {
    .columns { display: grid; grid-template-columns: 1fr clamp(19rem, 34cqi, 23rem); align-items: start; gap: clamp(1.5rem, 4cqi, 3.5rem); }
    .columns.pictured { grid-template-columns: 1.15fr 1fr; }
    .side { position: sticky; top: calc(var(--top) + 1rem); display: flex; flex-direction: column; order: 1; max-height: calc(100vh - var(--top) - 2rem); overflow-y: auto; }
    .side > * { flex: none; }
    .pictured .side { order: 0; }
    .side .picture { position: static; max-height: max(12rem, 100vh - 25rem); margin-bottom: 1rem; }
    .overview { border-end-start-radius: 0; border-end-end-radius: 0; }
    .dock { position: relative; bottom: 0; padding: 1rem 1.25rem; border-top: 0; border-start-start-radius: 0; border-start-end-radius: 0; box-shadow: none; }
    .recent { display: block; }
    nav { flex-wrap: wrap; }
    .bar { flex-wrap: wrap; gap: 0.5rem; }
    .bar .primary { padding-inline: 1.5rem; }
    .price strong { font-size: 1.5rem; font-weight: 600; letter-spacing: -0.02em; }
    .price:not(:has(strong)) { display: none; }
    .columns:not(.pictured) .price { flex-basis: 100%; }
    .columns:not(.pictured) .bar .primary, .price:not(:has(strong)) ~ .primary { flex: 1; }
    .pictured .form :is(h3, button, input, select) { scroll-margin-top: calc(var(--top) + 1rem); }
  }

  dialog {
    width: min(32rem, 100vw - 1.5rem);
    max-width: none;
    padding: 0;
    border: 1px solid var(--line);
    border-radius: calc(var(--radius) * 1.6);
    background: var(--surface);
    color: inherit;
    box-shadow: 0 1rem 4rem #0004;
    overscroll-behavior: contain;
  }
  dialog.summary { width: min(44rem, 100vw - 1.5rem); }
  dialog::backdrop { background: #0b121088; }
  .body { display: grid; gap: 1rem; padding: clamp(1rem, 4vw, 1.75rem); }
  .body > .line .icon { border-color: transparent; }
  .subject { margin-top: -0.75rem; color: var(--accent); font-weight: 600; }
  .reasons, .changes { display: grid; gap: 0.375rem; padding: 0; list-style: none; }
  .causes { padding-inline-start: 1.25rem; }
  .repair { display: grid; gap: 0.75rem; padding: 1rem; border-radius: var(--radius); background: var(--shade); }
  .changes li { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 1rem; font-size: 0.9375rem; }
  del { color: var(--muted); }
  .printer { position: absolute; width: 0; height: 0; border: 0; }

  @media screen { .paper { display: none; } }
  @media print { .paper ~ * { display: none; } }
`;
