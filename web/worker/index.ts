// The entry `coomkit/worker`: the calls of `coomkit` as promises. Each model has a worker of its own.

export { CoomError } from '../api/error.js';
export type * from '../api/types.js';
export type { Cancellable } from './cancellable.js';
export type { Configuration } from './configuration.js';
export type { EditionOption } from './edition.js';
export { load, type Model } from './model.js';
