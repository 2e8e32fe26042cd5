// A look beneath the API: the time spent inside wasm, and the size of its memory.

import start, * as bindings from '../../../dist/generated/coomkit.js';

/** Times every method of the bindings from now on. Returns a function that reads the total, in milliseconds. */
export function startEngineClock() {
  let total = 0;
  for (const prototype of Object.values(bindings).flatMap((binding) => binding.prototype ?? [])) {
    for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (name === 'constructor' || typeof method !== 'function') continue;
      prototype[name] = function (...parameters) {
        const before = performance.now();
        const result = method.apply(this, parameters);
        total += performance.now() - before;
        return result;
      };
    }
  }
  return () => total;
}

/** Only after a `load`: `start` then returns the running instance. */
export async function engineBytes() {
  return (await start()).memory.buffer.byteLength;
}
