// The messages between a model's worker and the thread that started it. The worker answers in the order asked.

import type { Edition, RecordedStep } from '../api/types.js';

/** The target of calls on the model. A configuration goes by the id of the request that made it. */
export const MODEL = 0;

export interface Request {
  id: number;
  target: number;
  method: string;
  args: unknown[];
  /** Functions cannot be posted: this names the option, in the last argument, that stands for one. */
  callback?: string;
  /** It only rebuilds the state of a worker that was ended, and gets no answer. */
  isReplay?: boolean;
  /** Of the engine that is to carry it out. */
  edition?: Edition;
}

/** Asks the worker to skip a request, or to give it up where the work can be interrupted. */
export interface Cancellation {
  cancel: number;
}

export interface Reply {
  id: number;
  /** After `crash` the worker's state is lost. */
  type: 'result' | 'error' | 'callback' | 'crash';
  value: unknown;
  /** Of a call that has changed the decisions by a search: the change, for the journal. */
  step?: RecordedStep;
}

/** The calls that search before they change the decisions. A second search might end otherwise, so none is replayed. */
export const DECIDERS = new Set(['set', 'add', 'exclude', 'apply', 'remove', 'applyRepair', 'adopt', 'restore']);

/** Node's own threads stand in where there are no web workers. Behind a variable, so that bundlers skip it. */
export function importNodeThreads(): Promise<typeof import('node:worker_threads')> {
  const name = 'node:worker_threads';
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}
