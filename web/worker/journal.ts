// The requests that made a worker's state, from which a new worker rebuilds it: decisions, undo steps and all.

import type { Outcome, Saved } from '../api/types.js';
import type { Request } from './protocol.js';

const MAKERS = new Set(['load', 'configure', 'restore']);
const CHANGERS = new Set([
  'set',
  'add',
  'exclude',
  'apply',
  'remove',
  'applyRepair',
  'adopt',
  'checkpoint',
  'unset',
  'undo',
  'redo',
  'input',
  'setTimeLimit',
]);

/** A longer record gives way to the decisions alone, which bounds its memory and the time to replay it. */
const LONGEST = 2000;

export class Journal {
  /** For the model and for each configuration, in the order made: the request that made it, then its changes. */
  readonly #records = new Map<number, Request[]>();

  /** Notes a request that has succeeded. Tells whether its target's record is due for a `save`, which shortens it. */
  note(request: Request, result: unknown): boolean {
    const { id, target, method } = request;
    if (MAKERS.has(method)) this.#records.set(id, [request]);
    if (method === 'dispose') this.#records.delete(target);
    if (method === 'save') this.#shorten(target, result as Saved);
    if (!CHANGERS.has(method) || result === false || (result as Outcome | undefined)?.ok === false) return false;
    return (this.#records.get(target)?.push(request) ?? 1) % LONGEST === 0;
  }

  #shorten(target: number, saved: Saved): void {
    const [maker, ...changes] = this.#records.get(target) ?? [];
    if (!maker || changes.length + 1 < LONGEST) return;
    const limits = changes.filter(({ method }) => method === 'setTimeLimit').slice(-1);
    this.#records.set(target, [{ ...maker, method: 'restore', args: [saved, maker.args.at(-1)] }, ...limits]);
  }

  get isEmpty(): boolean {
    return this.#records.size === 0;
  }

  requests(): Request[] {
    return [...this.#records.values()].flat().map((request) => ({ ...request, isReplay: true }));
  }
}
