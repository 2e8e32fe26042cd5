// The messages between a model's worker and the thread that started it. The worker answers in the order asked.

/** The target of calls on the model. A configuration goes by the id of the request that made it. */
export const MODEL = 0;

export interface Request {
  id: number;
  target: number;
  method: string;
  args: unknown[];
  /** Functions cannot be posted: this names the option, in the last argument, that stands for one. */
  callback?: string;
}

export type Reply =
  | { id: number; type: 'result'; value: unknown }
  | { id: number; type: 'error'; value: unknown }
  | { id: number; type: 'callback'; value: unknown };

/** Node's own threads stand in where there are no web workers. Behind a variable, so that bundlers skip it. */
export function importNodeThreads(): Promise<typeof import('node:worker_threads')> {
  const name = 'node:worker_threads';
  return import(/* @vite-ignore */ /* webpackIgnore: true */ name);
}
