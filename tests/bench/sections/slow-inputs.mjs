// Small models that are costly for a plain encoding or a plain search.

import { nearby, runProbe } from '../child.mjs';
import { duration, megabytes, table, verdict } from '../figures.mjs';
import { generated, priced } from '../instances.mjs';

const SECONDS_PER_CALL = 4;
/** They miss the target, and are not wrong. */
const UNDECIDED = ['unknown', 'loose'];
const REFUSED = 'refused, with a reason';

function kept(file, input) {
  const [model, name] = [nearby(`slow-inputs/${file}`), file.replace(/\.\w+$/, '')];
  return { name, model, input: input && nearby(`slow-inputs/${input}`) };
}

const asked = (instance, call, expected, seconds = 1) => ({ ...instance, call, expected, seconds });

export const quick = () => [
  asked(kept('remainder.model'), ['view', 'rest'], '0..11'),
  asked(kept('refusal.model'), ['set', 'shelves[3].level', 'Low'], REFUSED),
];

export const full = () => [
  ...quick(),
  asked(kept('remainder-optimum.model'), ['complete'], 'optimum 0'),
  asked(kept('different-items.model'), ['set', 'items[3].k', 'B'], REFUSED),
  asked(kept('cupboards.coom', 'cupboards.input'), ['view'], 'exact'),
  asked(kept('partners-8.model'), ['view'], 'exact'),
  asked(kept('partners-20.model'), ['solve'], 'possible', 3),
  asked(kept('roofs.coom'), ['solve'], 'possible'),
  asked(generated.articles(20_000), ['view', 'article'], '20000 options'),
  asked(priced.priceTable(900), ['view'], 'exact'),
  asked(priced.defaults(4000), ['view'], 'exact'),
];

export function run(instances) {
  const errors = [];
  const rows = instances.map((instance) => {
    const { name, call, expected, seconds } = instance;
    const task = { instance, timeLimit: SECONDS_PER_CALL };
    const { figures, failure, late } = runProbe('slow-input', task, 2 * SECONDS_PER_CALL);
    const answer = failure ?? figures.answer;
    if (!late && ![expected, ...UNDECIDED].includes(answer)) errors.push(`${name}: ${answer}, not ${expected}`);
    const time = `${duration(figures.ms)} (${seconds} s)`;
    const isMet = answer === expected && figures.ms <= 1000 * seconds;
    return [name, call[0], answer, time, megabytes(figures.mb), verdict(isMet)];
  });
  const caption = 'Text to answer. Target: the right answer, within the time in brackets.';
  return { tables: [table(caption, ['model', 'call', 'answer', 'time', 'memory', 'target'], rows)], errors };
}
