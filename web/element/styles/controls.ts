// The rows of the form, and their controls.

import { css } from 'lit';

export const controlStyles = css`
  .row { display: grid; gap: 0.75rem; padding-block: 1.125rem; border-top: 1px solid var(--line); }
  .row:not([data-depth='0']) { padding-block: 0.125rem 1.125rem; padding-inline-start: 1rem; border-top: 0; border-inline-start: 2px solid var(--line); }
  .row[data-depth='2'] { margin-inline-start: 1rem; }
  .row[data-depth='3'] { margin-inline-start: 2rem; }
  .row[data-depth='4'] { margin-inline-start: 3rem; }
  .row[data-depth='0'] + .row:not([data-depth='0']) { margin-top: -0.25rem; }
  .row:not([data-depth='0']):has(+ [data-depth='0']) { margin-bottom: 1.125rem; padding-bottom: 0.125rem; }
  .row.part .name { font-size: 1.0625rem; }
  .row:not(.part, [data-depth='0']) .name { font-weight: 500; }
  .row.boolean:has(> .pills), .row:has(> .fixed) { grid-template-columns: 1fr auto; align-items: center; }
  .row.boolean:has(> .pills) .line, .row:has(> .fixed) .line { justify-content: start; }
  .row .notice { grid-column: 1 / -1; }
  .row .line { flex-wrap: wrap; row-gap: 0; }
  .heading { display: flex; align-items: center; gap: 1rem; }
  .heading > div { flex: 1; }
  .heading img { width: 4.5rem; border-radius: var(--radius); }
  .marks { display: flex; align-items: center; gap: 0.75rem; min-height: 1.5rem; }
  .mark { color: var(--muted); font-size: 0.8125rem; }
  .mark.chosen { color: var(--accent); }
  .fixed { font-variant-numeric: tabular-nums; font-weight: 500; }

  .options { display: flex; flex-wrap: wrap; gap: 0.5rem; }
  .option { position: relative; display: flex; align-items: center; gap: 0.5rem; padding-block: 0.375rem; text-align: start; }
  .option[aria-pressed='true'] { border-color: var(--accent); background: var(--tint); box-shadow: inset 0 0 0 1px var(--accent); }
  [data-origin='user'] .option[aria-pressed='true'] { box-shadow: inset 0 0 0 1.5px var(--accent); }
  .row:not([data-origin='user']) .option[aria-pressed='true'] { box-shadow: none; }
  .option[aria-disabled='true'], .add[aria-disabled='true'] { border-style: dashed; background: none; color: var(--muted); }
  .option[aria-disabled='true'] :is(img, .swatch) { opacity: 0.35; }
  .option[aria-disabled='true']::after {
    content: '?' / '';
    position: absolute;
    inset-block-start: -0.375rem;
    inset-inline-end: -0.25rem;
    width: 1.125rem;
    border-radius: 50%;
    background: var(--line);
    color: var(--text);
    font-size: 0.6875rem;
    font-weight: 600;
    line-height: 1.125rem;
    text-align: center;
  }
  .boolean .pills { flex-wrap: nowrap; }
  .boolean .pills .option { flex-direction: column; justify-content: center; gap: 0; min-width: 4rem; padding: 0.125rem 0.75rem; line-height: 1.2; }
  .boolean .pills .surcharge { font-size: 0.75rem; }
  .swatch { flex: none; width: 1.25rem; height: 1.25rem; border-radius: 50%; box-shadow: inset 0 0 0 1px #8886; forced-color-adjust: none; }
  .cards, .swatches { display: grid; grid-template-columns: repeat(auto-fill, minmax(9rem, 1fr)); }
  .cards .option { flex-direction: column; align-items: start; gap: 0.125rem; padding: 0.75rem 0.875rem; }
  .cards .label { font-weight: 500; }
  .cards .description { font-size: 0.8125rem; line-height: 1.35; }
  .cards .surcharge { margin-top: auto; padding-top: 0.125rem; }
  .cards img { width: 100%; aspect-ratio: 3 / 2; margin-bottom: 0.375rem; border-radius: calc(var(--radius) / 2); object-fit: contain; }
  .cards .swatch { width: 2rem; height: 2rem; margin-bottom: 0.25rem; }
  .swatches { grid-template-columns: repeat(auto-fill, minmax(6rem, 1fr)); }
  .swatches .option { flex-direction: column; gap: 0; padding: 0.75rem 0.25rem 0.5rem; font-size: 0.875rem; text-align: center; }
  .swatches .swatch { width: 2.5rem; height: 2.5rem; margin-bottom: 0.375rem; }
  .swatches .surcharge { font-size: 0.8125rem; }

  .add { padding-block: 0.375rem; text-align: start; font-weight: 500; }
  .add::before { content: '+' / ''; margin-inline-end: 0.375rem; color: var(--accent); }
  .add .surcharge { margin-inline-start: 0.375rem; }
  .typed { display: flex; align-items: center; gap: 1.25rem; }
  .box { display: flex; align-items: center; gap: 0.5rem; color: var(--muted); white-space: nowrap; }
  .box.number { flex: none; width: 9.5rem; }
  .box.text { flex: 1; }
  .box input:not([type='range']) { flex: 1; width: 100%; min-height: 2.5rem; padding: 0; border: 0; outline: 0; background: none; color: var(--text); }
  .box:has([aria-invalid='true']) { border-color: var(--alert); }
  .range { display: grid; flex: 1; }
  [type='range'] { width: 100%; margin: 0; accent-color: var(--accent); }
  [type='range'].unset { opacity: 0.5; filter: grayscale(1); }
  @media (forced-colors: active) {
    .option[aria-pressed='true'] { border: 3px solid Highlight; }
  }
`;
