// Starts a worker, and turns its replies into settled promises.

import { CoomError, revive } from '../api/error.js';
import { importNodeThreads, type Reply, type Request } from './protocol.js';

interface Thread {
  postMessage(request: Request): void;
  terminate(): void;
  /** In Node an idle worker must not keep the process alive, and a busy one must. */
  ref?(): void;
  unref?(): void;
}

interface Waiter {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export interface Callback {
  option: string;
  listener(value: never): void;
}

const busyCallers = new Set<object>();

async function startThread(onReply: (reply: Reply) => void, onFailure: (reason: string) => void): Promise<Thread> {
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

export class Connection {
  readonly #waiters = new Map<number, Waiter>();
  /** By the id of the request that brought them. A configuration's lasts as long as it does. */
  readonly #callbacks = new Map<number, Callback>();
  readonly #thread = startThread(
    (reply) => this.#receive(reply),
    (reason) => this.close(new CoomError('internal', `the worker failed: ${reason}`)),
  );
  #lastId = 0;
  #closedBy: Error | undefined;

  async call<Result>(target: number, method: string, args: unknown[] = [], callback?: Callback): Promise<Result> {
    const thread = await this.#thread;
    if (this.#closedBy) throw this.#closedBy;
    const id = ++this.#lastId;
    thread.postMessage({ id, target, method, args, callback: callback?.option });
    thread.ref?.();
    if (callback) this.#callbacks.set(id, callback);
    try {
      return await new Promise<Result>((resolve, reject) => this.#waiters.set(id, { resolve, reject }));
    } finally {
      this.#waiters.delete(id);
      if (method !== 'configure' && method !== 'restore') this.#callbacks.delete(method === 'dispose' ? target : id);
      if (this.#waiters.size === 0) thread.unref?.();
    }
  }

  /** A call that keeps its caller from being collected, which would end the worker under it. */
  callFor<Result>(caller: object, ...request: Parameters<Connection['call']>): Promise<Result> {
    const entry = { caller };
    busyCallers.add(entry);
    return this.call<Result>(...request).finally(() => busyCallers.delete(entry));
  }

  /** Ends the worker, whatever it is doing. Calls under way and later ones reject with the reason. */
  close(reason: Error = new TypeError('this object has been disposed of')): void {
    this.#closedBy ??= reason;
    for (const waiter of this.#waiters.values()) waiter.reject(reason);
    void this.#thread.then((thread) => thread.terminate());
  }

  #receive({ id, type, value }: Reply): void {
    try {
      if (type === 'error') throw revive(value);
      if (type === 'result') this.#waiters.get(id)?.resolve(value);
      else this.#callbacks.get(id)?.listener(value as never);
    } catch (error) {
      this.#waiters.get(id)?.reject(error);
    }
  }
}
