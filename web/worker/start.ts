// Starts a web worker, or a thread in Node.

import { type Cancellation, importNodeThreads, type Reply, type Request } from './protocol.js';

export interface Thread {
  postMessage(message: Request | Cancellation): void;
  terminate(): void;
  /** In Node an idle worker must not keep the process alive, and a busy one must. */
  ref?(): void;
  unref?(): void;
}

export async function startThread(
  onReply: (reply: Reply) => void,
  onFailure: (reason: string) => void,
): Promise<Thread> {
  if (typeof Worker === 'undefined') {
    const threads = await importNodeThreads();
    // The flags of this process, such as --eval, are not meant for the worker.
    const thread = new threads.Worker(new URL(import.meta.resolve('./thread.js')), { execArgv: [] });
    return thread.on('message', onReply).on('error', (error) => onFailure(error.message));
  }
  // Bundlers recognise a worker by exactly this form.
  const worker = new Worker(new URL('./thread.js', import.meta.url), { type: 'module' });
  worker.addEventListener('message', (event) => onReply(event.data));
  worker.addEventListener('error', (event) => onFailure(event.message ?? 'its script did not load'));
  return worker;
}
