// Colours, type and plain buttons. Light or dark follows the `color-scheme` of the page around the element.

import { css } from 'lit';

export const themeStyles = css`
  :host { display: block; container-type: inline-size; }
  :host([hidden]), [hidden] { display: none !important; }
  .frame {
    --accent: var(--coom-accent, light-dark(#14594d, #7fd6c2));
    --on-accent: var(--coom-on-accent, light-dark(#ffffff, #0d1f1b));
    --surface: var(--coom-surface, light-dark(#ffffff, #1c2021));
    --text: var(--coom-text, light-dark(#1b2120, #e9edec));
    --muted: var(--coom-muted, light-dark(#59625f, #a3adab));
    --line: var(--coom-line, light-dark(#dde1df, #373e3e));
    --radius: var(--coom-radius, 0.625rem);
    --top: var(--coom-sticky-top, 0px);
    --tint: color-mix(in srgb, var(--accent) 8%, var(--surface));
    --shade: color-mix(in srgb, var(--text) 4%, var(--surface));
    --alert: light-dark(#a1321c, #ffa48f);
    --warning: light-dark(#b7791f, #e5b567);
    color: var(--text);
    line-height: 1.45;
    overflow-wrap: break-word;
  }
  .frame[inert] { opacity: 0.6; }
  * { box-sizing: border-box; min-width: 0; }
  h2, h3, p, dl, dd, ul { margin: 0; }
  h2, h3 { font-size: 1.375rem; font-weight: 600; letter-spacing: -0.015em; line-height: 1.25; }
  :focus-visible, .box:focus-within { outline: 2px solid var(--accent); outline-offset: 2px; }
  h3:focus-visible { outline: none; }
  .name { font-weight: 600; }
  .quiet, .description, .surcharge { color: var(--muted); font-size: 0.875rem; font-weight: 400; }
  .line { display: flex; align-items: center; justify-content: space-between; gap: 0.25rem 0.75rem; }

  button, .box, input:not([type='range']) {
    min-height: 2.75rem;
    padding: 0 1rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    color: inherit;
    font: inherit;
  }
  ::placeholder { color: var(--muted); }
  button { cursor: pointer; transition: border-color 0.12s; }
  button:hover { border-color: var(--accent); }
  button:disabled, .action[aria-disabled='true'] { border-color: var(--line); opacity: 0.45; cursor: default; }
  .primary { border-color: var(--accent); background: var(--accent); color: var(--on-accent); font-weight: 600; }
  button.link {
    min-height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    font-size: 0.8125rem;
    text-decoration: underline;
    text-underline-offset: 0.2em;
  }
  .icon { display: grid; flex: none; place-items: center; width: 2.75rem; padding: 0; }
  .icon svg { width: 1.25rem; fill: none; stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; }
  .redo svg { scale: -1 1; }
  .actions { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5rem; }

  .notice { color: var(--alert); font-size: 0.875rem; }
  .message, .failure {
    --tone: var(--accent);
    padding: 0.625rem 1rem;
    border-radius: var(--radius);
    background: color-mix(in srgb, var(--tone) 12%, var(--surface));
    font-size: 0.9375rem;
  }
  .message.warn { --tone: var(--warning); }
  .message.error, .failure { --tone: var(--alert); }
  .failure, .dropped { display: grid; justify-items: start; gap: 0.5rem; padding: 1.25rem; }
  .waiting { padding: 3rem 0; color: var(--muted); text-align: center; }
  .spinner {
    display: inline-block;
    width: 1em;
    height: 1em;
    border: 2px solid var(--line);
    border-top-color: var(--accent);
    border-radius: 50%;
    vertical-align: -0.125em;
    animation: spin 0.9s linear infinite;
  }
  @keyframes spin { to { rotate: 1turn; } }
  @media (prefers-reduced-motion) {
    .spinner { animation: none; }
    * { transition: none !important; }
  }
`;
