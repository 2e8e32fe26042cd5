// One view by OR-Tools CP-SAT, and how it differs from coomkit's.

import { runScript } from './runs.mjs';

/** Each is a function in `cp_sat_products.py`, which reads a product whose name starts so. */
const FAMILIES = ['car', 'plc'];
const SECONDS = 120;

const familyOf = ({ name }) => name.split('-')[0];

export const hasCpSatModel = (session) => FAMILIES.includes(familyOf(session));

/** After one of the steps of a session, which must all be `set` until then. */
export function cpSatView(peer, session, step) {
  const decisions = Object.fromEntries(session.steps.slice(1, step + 1).map(({ set }) => set));
  const input = JSON.stringify({ family: familyOf(session), model: session.model, decisions });
  return runScript(peer, 'cp_sat_view', [], { seconds: SECONDS, input });
}

/** In words. A decided field is left out: it offers what it can be switched to, which CP-SAT is not asked. */
export function cpSatDifferences(fields, price, { available, presence, least }) {
  const differences = [];
  const compare = (what, ours, theirs) => {
    if (String(ours) !== String(theirs)) differences.push(`${what} is [${ours}], and [${theirs}] in CP-SAT`);
  };
  for (const field of fields.filter(({ decided }) => !decided)) {
    const { path, kind } = field;
    if (kind === 'choice') compare(`what ${path} offers`, field.available, available[path]);
    if (field.removable) compare(`the presence of ${path}`, field.presence, presence[path]);
    if (path === price) compare('the least price', field.min, least);
  }
  return differences;
}
