// What a terragrunt.hcl means.
export * from './errors.js';
export * from './loader.js';
export type * from './options.js';
export type * from './unit-config.js';
export * from './retryable-errors.js';
