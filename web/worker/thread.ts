// The worker: it holds one model and its configurations, and carries out requests on the synchronous API.

import { asSeconds } from '../api/arguments.js';
import { hasCrashed, startEngine } from '../api/engine.js';
import { missingDataFiles } from '../api/model.js';
import type { CountOptions, SourceFile } from '../api/types.js';
import { type Configuration, type ConfigureOptions, CoomError, load, type Model } from '../index.js';
import { type Cancellation, DECIDERS, importNodeThreads, MODEL, type Reply, type Request } from './protocol.js';

interface Port {
  postMessage(reply: Reply): void;
  addEventListener(type: 'message', listener: (event: { data: Request | Cancellation }) => void): void;
}

const targets = new Map<number, Model | Configuration>();
const timeLimits = new Map<number, number | undefined>();
const cancelled = new Set<number>();

/** The seconds for each stretch of a count. A click waits for the one under way, so it is shorter than a frame. */
const STRETCH = 0.01;

/** Lets waiting messages in. */
const pause = () => new Promise((resume) => setTimeout(resume));

/** Counts in stretches, between which a cancellation can arrive. Each goes on where the last one stopped. */
async function count({ id, target, args }: Request, configuration: Configuration): Promise<bigint | undefined> {
  const { timeLimit = timeLimits.get(target) } = args[0] as CountOptions;
  const end = performance.now() + 1000 * (asSeconds(timeLimit) ?? Number.POSITIVE_INFINITY);
  for (let stretch = STRETCH; !cancelled.has(id); await pause()) {
    const [start, before] = [performance.now(), configuration.statistics().countingRuns];
    const left = Math.max(0, end - start) / 1000;
    try {
      return configuration.count({ timeLimit: Math.min(stretch, left) });
    } catch (error) {
      const isOutOfTime = performance.now() - start >= 990 * stretch;
      if (!(error instanceof CoomError && error.kind === 'limit' && isOutOfTime && left > stretch)) throw error;
    }
    // Grounding and the search for a first solution start again each time, so they get longer stretches until they end.
    stretch = configuration.statistics().countingRuns > before ? STRETCH : 1.5 * stretch;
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
  if (method === 'missingDataFiles')
    return startEngine(request.edition).then(() => missingDataFiles(args[0] as SourceFile[]));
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

/** The configuration with an id, if a request may change its decisions by a search. */
function decider({ method }: Request, id: number): Configuration | undefined {
  return DECIDERS.has(method) && id !== MODEL ? (targets.get(id) as Configuration | undefined) : undefined;
}

async function answer(port: Port, request: Request): Promise<void> {
  const { id, args, callback, isReplay } = request;
  if (callback) {
    Reflect.set(args.at(-1) as object, callback, (value: unknown) => port.postMessage({ id, type: 'callback', value }));
  }
  try {
    const before = decider(request, request.target)?.position().step ?? 0;
    const value = cancelled.has(id) ? undefined : await carryOut(request);
    const changed = decider(request, request.method === 'restore' ? id : request.target);
    const step = changed && changed.position().step !== before ? changed.latestStep() : undefined;
    if (!isReplay) port.postMessage({ id, type: 'result', value, step });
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
