// The element's look. Light or dark follows the `color-scheme` of the page around it.

import { css } from 'lit';

const theme = css`
  :host {
    --accent: var(--coom-accent, light-dark(#14594d, #7fd6c2));
    --surface: light-dark(#ffffff, #1c2021);
    --text: light-dark(#1b2120, #e9edec);
    --muted: light-dark(#5f6967, #9ba6a4);
    --line: light-dark(#dde1df, #353c3c);
    --tint: color-mix(in srgb, var(--accent) 11%, var(--surface));
    --alert: light-dark(#a1321c, #ffa48f);
    display: block;
    container-type: inline-size;
    color: var(--text);
    line-height: 1.45;
    overflow-wrap: anywhere;
  }
  :host([hidden]) { display: none; }
  * { box-sizing: border-box; }
  h2, h3, p, dl, dd { margin: 0; }
  h2, h3 { font-size: 1.125rem; font-weight: 600; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
`;

const controls = css`
  button, select, .box, .search {
    min-height: 2.75rem;
    padding: 0 1rem;
    border: 1px solid var(--line);
    border-radius: 0.625rem;
    background: var(--surface);
    color: inherit;
    font: inherit;
  }
  button, select { cursor: pointer; }
  button:hover:enabled { border-color: var(--accent); }
  button:disabled { cursor: default; }
  .actions button:disabled { opacity: 0.45; }
  select { width: min(100%, 20rem); }
  .primary { border-color: var(--accent); background: var(--accent); color: var(--surface); font-weight: 600; }
  .link { min-height: 1.5rem; padding: 0; border: 0; background: none; color: var(--accent); font-size: 0.875rem; }
  .link:hover { text-decoration: underline; }
  .link:disabled { display: none; }
  .add { border: 0; padding: 0; background: none; color: var(--accent); font-weight: 600; text-align: start; }
  .add::before { content: '+' / ''; margin-inline-end: 0.5rem; }
  .add[aria-disabled='true'] { color: var(--muted); font-weight: 400; cursor: not-allowed; }

  .options { display: flex; flex-wrap: wrap; gap: 0.5rem; }
  .option { display: inline-flex; align-items: center; justify-content: center; gap: 0.5rem; min-width: 4.5rem; }
  .option[aria-pressed='true'], [data-origin] select { border-color: var(--accent); background: var(--tint); }
  [data-origin='user'] .option[aria-pressed='true'] { background: var(--accent); color: var(--surface); }
  .option[aria-disabled='true'], .option[aria-disabled='true']:hover {
    border: 1px dashed var(--line);
    background: none;
    color: color-mix(in srgb, var(--muted) 75%, transparent);
    text-decoration: line-through;
    cursor: not-allowed;
  }
  .swatch {
    width: 1.125rem;
    height: 1.125rem;
    border-radius: 50%;
    background: color-mix(in oklab, var(--swatch) 85%, #aaa);
    box-shadow: 0 0 0 1px #8888;
  }
  [aria-disabled='true'] .swatch { opacity: 0.35; }

  .typed { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem 1rem; }
  .box { display: inline-flex; align-items: center; gap: 0.5rem; color: var(--muted); }
  .box:focus-within { outline: 2px solid var(--accent); }
  .box input { width: 7rem; padding: 0; border: 0; outline: 0; background: none; color: var(--text); font: inherit; }
  .box input[type='text'] { width: 13rem; }
  output { font-size: 1.125rem; font-variant-numeric: tabular-nums; }
`;

const layout = css`
  .frame { position: relative; display: grid; grid-template-columns: minmax(0, 1fr) 23.5rem; gap: 2rem; align-items: start; }
  .frame::before {
    content: '';
    position: fixed;
    inset: 0 0 auto;
    height: 3px;
    background: var(--accent);
    opacity: 0;
  }
  .frame[aria-busy='true']::before { opacity: 1; transition: opacity 0.2s 0.3s; }
  .form { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.75rem; }
  .form > .row, .part, aside, .failure {
    padding: 1.25rem 1.5rem;
    border: 1px solid var(--line);
    border-radius: 1rem;
    background: var(--surface);
  }
  .row, .part { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.75rem; }
  .part .part, .part .vacancy { padding-inline: 1rem; border-radius: 0.75rem; }
  .vacancy { padding: 0.5rem 1.5rem; border: 1px dashed color-mix(in srgb, var(--muted) 55%, transparent); border-radius: 1rem; }
  .heading { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 0.75rem; }
  .heading > :first-child { margin-inline-end: auto; }
  .name { font-weight: 500; }
  .form > .row .name { font-size: 1.125rem; font-weight: 600; }
  .mark, .range { color: var(--muted); font-size: 0.875rem; }
  .notice { color: var(--alert); font-size: 0.875rem; }
  .message { padding: 0.75rem 1.5rem; border-radius: 1rem; background: var(--tint); }
  .message.warn, .message.error { background: color-mix(in srgb, var(--alert) 13%, var(--surface)); }
  .waiting, .failure { grid-column: 1 / -1; }
  .waiting { padding: 4rem 0; color: var(--muted); text-align: center; }
  .failure h2 { margin-bottom: 0.5rem; color: var(--alert); }
  .failure .mark { display: block; margin-bottom: 0.5rem; }

  aside { position: sticky; top: 1rem; display: flex; flex-direction: column; gap: 1rem; max-height: calc(100vh - 2rem); }
  progress { flex: none; width: 100%; height: 4px; border: 0; appearance: none; background: var(--line); }
  progress::-webkit-progress-bar { background: var(--line); }
  progress::-webkit-progress-value { background: var(--accent); }
  progress::-moz-progress-bar { background: var(--accent); }
  .lines { overflow-y: auto; font-size: 0.9375rem; }
  .lines dl div { display: flex; justify-content: space-between; gap: 1rem; padding: 0.25rem 0; }
  dt { color: var(--muted); }
  dd { flex: none; max-width: 55%; text-align: end; }
  .actions { display: flex; flex-wrap: wrap; gap: 0.375rem; white-space: nowrap; }
  .actions button { padding: 0 0.75rem; font-size: 0.9375rem; }
  .actions .primary { flex: 1; }

  @container (width < 48rem) {
    .frame { grid-template-columns: minmax(0, 1fr); gap: 0.75rem; }
    .form > .row, .part, .vacancy, .message { padding-inline: 1rem; }
    aside { inset: auto 0 0.5rem; gap: 0.5rem; padding: 0.75rem; box-shadow: 0 0 1.5rem #0003; }
    aside h2 { font-size: 1rem; }
    .lines { display: none; }
  }
`;

export const styles = [theme, controls, layout];
