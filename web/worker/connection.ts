// Turns a worker's replies into settled promises, and replaces a worker that has crashed or must be stopped.
//
// Without shared memory, which needs special headers, running wasm can only be stopped by ending its worker.

import { CoomError, revive } from '../api/error.js';
import type { Edition } from '../api/types.js';
import { needsFullEdition } from './edition.js';
import { Journal } from './journal.js';
import type { Reply, Request } from './protocol.js';
import { startThread, type Thread } from './start.js';

/** How long a cancelled call may go on before its worker is replaced, in milliseconds. */
const PATIENCE = 500;

/** After so many crashes with no answer in between, a new worker would only crash again. */
const MOST_CRASHES = 3;

interface Pending {
  request: Request;
  isCancelled: boolean;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export interface Callback {
  option: string;
  listener(value: never): void;
}

export interface CallOptions {
  callback?: Callback;
  signal?: AbortSignal;
}

const busyCallers = new Set<object>();

export class Connection {
  /** In the order asked, so the first is the one that the worker is on. */
  readonly #pending = new Map<number, Pending>();
  /** By the id of the request that brought them. A configuration's lasts as long as it does. */
  readonly #callbacks = new Map<number, Callback>();
  readonly #journal = new Journal();
  #thread: Thread | undefined;
  #edition: Edition = 'lean';
  /** Requests from this id on wait for the full edition, which comes once the earlier ones are answered. */
  #heldFrom = Number.POSITIVE_INFINITY;
  #generation = 0;
  #crashes = 0;
  #lastId = 0;
  #patience: ReturnType<typeof setTimeout> | undefined;
  #closedBy: Error | undefined;

  constructor() {
    this.#start();
  }

  async call<Result>(target: number, method: string, args: unknown[] = [], options: CallOptions = {}): Promise<Result> {
    const { callback, signal } = options;
    if (this.#closedBy) throw this.#closedBy;
    signal?.throwIfAborted();
    const id = ++this.#lastId;
    // A copy, so that a replay is not affected by what the caller does with its arguments later.
    const request = { id, target, method, args: structuredClone(args), callback: callback?.option };
    const cancel = () => this.#cancel(id, signal?.reason);
    signal?.addEventListener('abort', cancel);
    if (callback) this.#callbacks.set(id, callback);
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.#pending.set(id, { request, isCancelled: false, resolve, reject });
        if (this.#edition === 'lean' && needsFullEdition(request)) this.#heldFrom = Math.min(this.#heldFrom, id);
        this.#post(request);
        this.#watch();
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
      if (method !== 'configure' && method !== 'restore') this.#callbacks.delete(method === 'dispose' ? target : id);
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
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
    this.#stop();
  }

  #post(request: Request): void {
    if (request.id < this.#heldFrom) this.#thread?.postMessage({ ...request, edition: this.#edition });
  }

  #upgrade(): void {
    this.#edition = 'full';
    this.#heldFrom = Number.POSITIVE_INFINITY;
    if (this.#thread) this.#restart();
  }

  #stop(): void {
    this.#generation += 1;
    this.#thread?.terminate();
    this.#thread = undefined;
    this.#watch();
  }

  #start(): void {
    const generation = this.#generation;
    const ifCurrent =
      <Argument>(handle: (argument: Argument) => void) =>
      (argument: Argument) =>
        generation === this.#generation && handle(argument);
    const onFailure = ifCurrent((reason: string) =>
      this.#recover(new CoomError('internal', `the worker failed: ${reason}`)),
    );
    startThread(
      ifCurrent((reply: Reply) => this.#receive(reply)),
      onFailure,
    ).then(
      (thread) => {
        if (generation !== this.#generation) return thread.terminate();
        this.#thread = thread;
        for (const request of this.#journal.requests()) this.#post(request);
        for (const { request } of this.#pending.values()) this.#post(request);
        this.#watch();
      },
      (error: Error) => this.close(error),
    );
  }

  #restart(): void {
    for (const [id, { isCancelled }] of this.#pending) if (isCancelled) this.#pending.delete(id);
    this.#stop();
    this.#start();
  }

  /** The call that the worker was on fails. The others go to a new worker. */
  #recover(error: Error): void {
    if (this.#journal.isEmpty || ++this.#crashes > MOST_CRASHES) {
      this.close(error);
      return;
    }
    const [current] = this.#pending.values();
    current?.reject(error);
    if (current) current.isCancelled = true;
    this.#restart();
  }

  #cancel(id: number, reason: unknown): void {
    const pending = this.#pending.get(id);
    if (!pending) return;
    pending.isCancelled = true;
    pending.reject(reason);
    if (this.#thread) this.#thread.postMessage({ cancel: id });
    else this.#pending.delete(id);
    this.#watch();
  }

  /** Starts the patience once the worker is on a cancelled call, and lets an idle worker in Node end with the process. */
  #watch(): void {
    const [first = 0] = this.#pending.keys();
    if (first >= this.#heldFrom) this.#upgrade();
    const [current] = this.#pending.values();
    if (current?.isCancelled && this.#thread) this.#patience ??= setTimeout(() => this.#restart(), PATIENCE);
    else {
      clearTimeout(this.#patience);
      this.#patience = undefined;
    }
    if (current) this.#thread?.ref?.();
    else this.#thread?.unref?.();
  }

  #receive(reply: Reply): void {
    const { id, type, value } = reply;
    const pending = this.#pending.get(id);
    if (type === 'crash') this.#recover(revive(value) as Error);
    else if (type === 'callback') this.#callBack(id, value);
    else if (pending) {
      this.#pending.delete(id);
      this.#crashes = 0;
      if (type === 'error') pending.reject(revive(value));
      else this.#succeed(pending, reply);
      this.#watch();
    }
  }

  #succeed({ request, resolve }: Pending, reply: Reply): void {
    resolve(reply.value);
    if (this.#journal.note(request, reply)) this.call(request.target, 'save').catch(() => {});
  }

  #callBack(id: number, value: unknown): void {
    try {
      this.#callbacks.get(id)?.listener(value as never);
    } catch (error) {
      this.#cancel(id, error);
    }
  }
}
