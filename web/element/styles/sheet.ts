// The picture and the bill. The frame that prints them has no theme, hence the fallback colours.

import { css } from 'lit';

export const sheetStyles = css`
  .picture { display: grid; overflow: hidden; border-radius: calc(var(--radius, 0px) * 1.6); }
  .picture img { grid-area: 1 / 1; width: 100%; max-height: inherit; object-fit: contain; opacity: 0; transition: opacity 0.2s; }
  .picture .drawn { opacity: 1; }

  .sheet { display: grid; gap: 1rem; font-variant-numeric: tabular-nums; }
  .sheet .picture { width: min(100%, 28rem); margin-inline: auto; }
  .sheet dl, .sheet dd { margin: 0; }
  .sheet dl div { display: flex; justify-content: space-between; gap: 1rem; padding-block: 0.125rem; }
  .sheet .sum { font-size: 1.25em; font-weight: 600; }
  .sheet .sum dt { color: inherit; }
  .sheet table { width: 100%; border-collapse: collapse; font-size: 0.9375em; }
  .sheet tr { break-inside: avoid; }
  .sheet th, .sheet td { padding: 0.45em 0; border-bottom: 1px solid var(--line, #ddd); text-align: start; vertical-align: top; overflow-wrap: anywhere; }
  .sheet th { color: var(--muted, #555); font-weight: 400; }
  .sheet td { padding-inline-start: 1em; }
  .sheet td:last-child { text-align: end; }
  .sheet .amount { white-space: nowrap; }
  .sheet .section { break-after: avoid; }
  .sheet .section th { padding-top: 1.25em; color: inherit; font-weight: 600; }
  .sheet .open td { color: var(--muted, #555); font-style: italic; }
  .paper { --line: #ddd; --muted: #555; color: #000; color-scheme: light; }
  .paper > * { margin-block: 0 1em; }
  .paper .sheet { display: block; }
  .paper a { color: inherit; }
`;
