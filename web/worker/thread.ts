// The worker: it holds one model and its configurations, and carries out requests on the synchronous API.

import { changesBetween } from '../api/changes.js';
import { type Configuration, CoomError, load, type Model, type View } from '../index.js';
import { importNodeThreads, MODEL, type Reply, type Request } from './protocol.js';

interface Port {
  postMessage(reply: Reply): void;
  addEventListener(type: 'message', listener: (event: { data: Request }) => void): void;
}

const targets = new Map<number, Model | Configuration>();
const sentViews = new Map<number, View>();

async function loadModel(args: unknown[]): Promise<unknown> {
  const model = await load(...(args as Parameters<typeof load>));
  targets.set(MODEL, model);
  return { warnings: model.warnings, hasObjective: model.hasObjective };
}

function carryOut({ id, target, method, args }: Request): unknown {
  const object = targets.get(target);
  if (!object && method === 'dispose') return undefined;
  if (!object) throw new TypeError('this object has been disposed of');
  const result = Reflect.apply(Reflect.get(object, method), object, args);
  switch (method) {
    case 'configure':
    case 'restore':
      targets.set(id, result as Configuration);
      return { id, dropped: (result as Configuration).dropped };
    case 'view': {
      const changes = changesBetween(sentViews.get(target), result as View);
      sentViews.set(target, result as View);
      return changes;
    }
    case 'dispose':
      targets.delete(target);
      sentViews.delete(target);
      return undefined;
    default:
      return result;
  }
}

function serve(port: Port): void {
  port.addEventListener('message', async ({ data: request }) => {
    const { id, method, args, callback } = request;
    if (callback) {
      Reflect.set(args.at(-1) as object, callback, (value: unknown) =>
        port.postMessage({ id, type: 'callback', value }),
      );
    }
    try {
      port.postMessage({ id, type: 'result', value: method === 'load' ? await loadModel(args) : carryOut(request) });
    } catch (error) {
      // Cloning an Error drops its class and its own properties.
      const value = error instanceof CoomError ? { ...error, message: error.message } : error;
      port.postMessage({ id, type: 'error', value });
    }
  });
}

if ('postMessage' in globalThis) serve(globalThis as unknown as Port);
else void importNodeThreads().then(({ parentPort }) => serve(parentPort as unknown as Port));
