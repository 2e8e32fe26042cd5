// The entry `coomkit`. Whatever is exported here stays, in all later releases.

export type { Configuration } from './api/configuration.js';
export { CoomError } from './api/error.js';
export { load, type Model } from './api/model.js';
export type * from './api/types.js';
