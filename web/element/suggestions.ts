// Values for what the buyer has left open. They are shown and billed, but are no decisions, and so block nothing.

import type { Suggestions } from '../shop/product.js';
import type { Configuration } from '../worker/index.js';
import type { Goal, Notice } from './state.js';

/** Never rejects. A search that was cancelled gives neither suggestions nor a notice. */
export async function suggest(
  configuration: Configuration,
  goal: Goal,
  hasObjective: boolean,
  signal: AbortSignal,
): Promise<{ suggestions?: Suggestions; notice?: Notice }> {
  const first = async () => {
    const { status, solutions, needs } = await configuration.solutions({ limit: 1, signal });
    return { status, fields: solutions[0]?.fields, needs, optimal: undefined };
  };
  try {
    const { status, fields, needs, optimal } = await (goal === 'any' && hasObjective
      ? first()
      : configuration.complete({ signal }));
    if (needs.length > 0) return { notice: { word: 'needs', paths: needs } };
    if (status !== 'possible' || !fields) return { notice: { word: 'notCompleted' } };
    const suggestions = new Map(fields.map(({ path, value }) => [path, value]));
    return { suggestions, notice: optimal === false ? { word: 'notProvenBest' } : undefined };
  } catch (error) {
    return signal.aborted ? {} : { notice: { text: (error as Error).message } };
  }
}
