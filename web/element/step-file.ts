// The product on the screen as a STEP file.

import { savedOf } from '../shop/bill.js';
import type { Decision, Model } from '../worker/index.js';
import type { Step } from './state.js';

/** Suggestions are no decisions, so they are made ones in a configuration of its own. */
export async function stepFile(
  model: Model,
  { decisions, view, suggestions }: Step,
  timeLimit: number,
): Promise<string | undefined> {
  const leftOut = view.fields.filter(({ path, removable }) => removable && !suggestions?.has(path));
  const suggested: Decision[] | undefined = suggestions && [
    ...Array.from(suggestions, ([path, value]): Decision => ({ path, action: 'set', value })),
    ...leftOut.map(({ path }): Decision => ({ path, action: 'exclude', value: false })),
  ];
  const configuration = await model.restore(savedOf(suggested ?? decisions), { timeLimit });
  try {
    return (await configuration.solutions({ limit: 1, format: 'step' })).solutions[0]?.text;
  } finally {
    void configuration.dispose();
  }
}
