import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load } from 'coomkit';

// Starting the engine is no part of a model's time, just as starting Python is no part of the peer's.
await load('product {}');

/** A configuration of the instance, with its user input imposed. */
export async function open({ model, input }, options) {
  const loaded = await load(readFileSync(model), { name: basename(model), ...options });
  const configuration = loaded.configure(options);
  loaded.dispose();
  if (input) configuration.input(readFileSync(input), { name: basename(input) });
  return configuration;
}
