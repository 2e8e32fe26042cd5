// The requests from which a new worker rebuilds the state of the last one: decisions, undo steps and all.
//
// None of them searches. A search could run out of time in the new worker, and an accepted decision would then be lost.

import type { Saved } from '../api/types.js';
import type { Reply, Request } from './protocol.js';

const MAKERS = new Set(['load', 'configure', 'restore']);

/** The calls that change a configuration without a search, and so are replayed as they were made. */
const REPEATABLE = new Set(['checkpoint', 'unset', 'undo', 'redo', 'input', 'setTimeLimit']);

/** A longer record gives way to the decisions alone, which bounds its memory and the time to replay it. */
const LONGEST = 2000;

export class Journal {
  /** For the model and for each configuration, in the order made: the request that made it, then its changes. */
  readonly #records = new Map<number, Request[]>();

  /** Notes a request that has succeeded. Tells whether its target's record is due for a `save`, which shortens it. */
  note(request: Request, { value, step }: Reply): boolean {
    const { id, method, args } = request;
    const target = MAKERS.has(method) ? id : request.target;
    const maker = method === 'restore' ? { ...request, method: 'configure', args: args.slice(1) } : request;
    if (MAKERS.has(method)) this.#records.set(id, [maker]);
    if (method === 'dispose') this.#records.delete(target);
    if (method === 'save') this.#shorten(target, value as Saved);
    if (!step && (!REPEATABLE.has(method) || value === false)) return false;
    const change = step ? { id, target, method: 'repeatStep', args: step } : request;
    return (this.#records.get(target)?.push(change) ?? 1) % LONGEST === 0;
  }

  #shorten(target: number, { decisions }: Saved): void {
    const [maker, ...changes] = this.#records.get(target) ?? [];
    if (!maker || changes.length + 1 < LONGEST) return;
    const limits = changes.filter(({ method }) => method === 'setTimeLimit').slice(-1);
    const whole = { id: maker.id, target, method: 'repeatStep', args: [0, structuredClone(decisions)] };
    this.#records.set(target, [maker, whole, ...limits]);
  }

  get isEmpty(): boolean {
    return this.#records.size === 0;
  }

  /** The model was loaded once, so its time limit no longer applies. */
  requests(): Request[] {
    return [...this.#records.values()].flat().map(({ args, ...request }) => ({
      ...request,
      args: request.method === 'load' ? [args[0], { ...(args[1] as object), timeLimit: undefined }] : args,
      isReplay: true,
    }));
  }
}
