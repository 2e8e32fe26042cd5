// The worker: it holds one model and its configurations, and carries out requests on the synchronous API.

import { hasCrashed, startEngine } from '../api/engine.js';
import { type Configuration, type ConfigureOptions, CoomError, load, type Model } from '../index.js';
import { type Cancellation, importNodeThreads, MODEL, type Reply, type Request } from './protocol.js';

interface Port {
  postMessage(reply: Reply): void;
  addEventListener(type: 'message', listener: (event: { data: Request | Cancellation }) => void): void;
}

const targets = new Map<number, Model | Configuration>();
const timeLimits = new Map<number, number | undefined>();
const cancelled = new Set<number>();

/**
 * The seconds for each stretch of a count. The page counts between clicks, and a click waits for the stretch under way,
 * so most of the time goes to short ones. Some work is lost at each stop, so ever longer ones make every count end.
 */
function* stretches(): Generator<number> {
  const SHORT = 0.005;
  for (let long = 0.03; ; long *= 1.5) {
    yield long;
    for (let spent = 0; spent < 3 * long; spent += SHORT) yield SHORT;
  }
}

/** Lets waiting messages in. */
const pause = () => new Promise((resume) => setTimeout(resume));

/** Counts in stretches, between which a cancellation can arrive. The counter keeps what it has found. */
async function count({ id, target }: Request, configuration: Configuration): Promise<bigint | undefined> {
  const end = performance.now() + 1000 * (timeLimits.get(target) ?? Number.POSITIVE_INFINITY);
  for (const stretch of stretches()) {
    if (cancelled.has(id)) break;
    const left = Math.max(0, end - performance.now()) / 1000;
    const start = performance.now();
    configuration.setTimeLimit(Math.min(stretch, left));
    try {
      return configuration.count();
    } catch (error) {
      const isOutOfTime = performance.now() - start >= 990 * stretch;
      if (!(error instanceof CoomError && error.kind === 'limit' && isOutOfTime && left > stretch)) throw error;
    } finally {
      if (!hasCrashed()) configuration.setTimeLimit(timeLimits.get(target));
    }
    await pause();
  }
  return undefined;
}

async function loadModel({ args, edition }: Request): Promise<unknown> {
  await startEngine(edition);
  const model = await load(...(args as Parameters<typeof load>));
  targets.set(MODEL, model);
  return { warnings: model.warnings, hasObjective: model.hasObjective, hasProcess: model.hasProcess };
}

function carryOut(request: Request): unknown {
  const { id, target, method, args } = request;
  if (method === 'load') return loadModel(request);
  const object = targets.get(target);
  if (!object && method === 'dispose') return undefined;
  if (!object) throw new TypeError('this object has been disposed of');
  if (method === 'count') return count(request, object as Configuration);
  const result = Reflect.apply(Reflect.get(object, method), object, args);
  switch (method) {
    case 'configure':
    case 'restore':
      targets.set(id, result as Configuration);
      timeLimits.set(id, (args.at(-1) as ConfigureOptions).timeLimit);
      return { id, dropped: (result as Configuration).dropped };
    case 'setTimeLimit':
      timeLimits.set(target, args[0] as number | undefined);
      return undefined;
    case 'dispose':
      targets.delete(target);
      timeLimits.delete(target);
      return undefined;
    default:
      return result;
  }
}

async function answer(port: Port, request: Request): Promise<void> {
  const { id, args, callback, isReplay } = request;
  if (callback) {
    Reflect.set(args.at(-1) as object, callback, (value: unknown) => port.postMessage({ id, type: 'callback', value }));
  }
  try {
    const value = cancelled.has(id) ? undefined : await carryOut(request);
    if (!isReplay) port.postMessage({ id, type: 'result', value });
  } catch (error) {
    // Cloning an Error drops its class and its own properties.
    const value = error instanceof CoomError ? { ...error, message: error.message } : error;
    // A replay that fails leaves a state other than the one that the caller knows.
    port.postMessage({ id, type: hasCrashed() || isReplay ? 'crash' : 'error', value });
  }
  for (const earlier of cancelled) if (earlier <= id && !isReplay) cancelled.delete(earlier);
}

function serve(port: Port): void {
  let queue = Promise.resolve();
  port.addEventListener('message', ({ data }) => {
    if ('cancel' in data) cancelled.add(data.cancel);
    else queue = queue.then(() => answer(port, data));
  });
}

if ('postMessage' in globalThis) serve(globalThis as unknown as Port);
else void importNodeThreads().then(({ parentPort }) => serve(parentPort as unknown as Port));
