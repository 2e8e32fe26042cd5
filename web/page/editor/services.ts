// `coomkit/editor` in a worker, since each of its calls reads the whole model.

import type { EditorServices } from '../../api/editor.js';

export interface Question {
  id: number;
  method: keyof EditorServices;
  args: unknown[];
  /** The texts, if they differ from those of the last question. */
  changed?: readonly string[];
}

const waiters = new Map<number, { resolve(value: never): void; reject(reason: Error): void }>();
let worker: Worker | undefined;
let sent: readonly string[] = [];
let lastId = 0;

/** A failure may have left the engine broken, so the next question starts a new worker. */
function stop(reason: string): void {
  worker?.terminate();
  worker = undefined;
  sent = [];
  for (const { reject } of waiters.values()) reject(new Error(reason));
  waiters.clear();
}

function start(): Worker {
  const started = new Worker(new URL('./thread.ts', import.meta.url), { type: 'module' });
  started.addEventListener('error', () => stop('the worker did not start'));
  started.addEventListener('message', ({ data: { id, value, failure } }) => {
    if (failure) return stop(failure);
    waiters.get(id)?.resolve(value as never);
    waiters.delete(id);
  });
  return started;
}

export function ask<Method extends keyof EditorServices>(
  method: Method,
  ...args: Parameters<EditorServices[Method]>
): Promise<ReturnType<EditorServices[Method]>> {
  const question: Question = { id: ++lastId, method, args };
  if (method !== 'decode' && method !== 'preview') {
    const texts = [args[0]].flat() as string[];
    question.args = args.slice(1);
    if (texts.length !== sent.length || texts.some((text, at) => text !== sent[at])) question.changed = texts;
    sent = texts;
  }
  worker ??= start();
  worker.postMessage(question);
  return new Promise((resolve, reject) => waiters.set(question.id, { resolve, reject }));
}
