import type { CallOptions } from './connection.js';

export interface Cancellable {
  /** Aborting it rejects the call with its reason at once, and stops the work. The decisions stay. */
  signal?: AbortSignal;
}

/** `listener` stands for the option of that name, which cannot be posted. */
export function callOptions(
  signal: AbortSignal | undefined,
  option: string,
  listener?: (value: never) => void,
): CallOptions {
  return { signal, callback: listener && { option, listener } };
}
