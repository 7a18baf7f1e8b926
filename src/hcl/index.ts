// The language: syntax, values, evaluation and diagnostics. The built-in functions are in ./functions.
export * from './diagnostics.js';
export * from './eval/references.js';
export * from './eval/scope.js';
export { bodyAttributes, bodyContent, type BodyContent, type BodySchema } from './syntax/body.js';
export type * from './syntax/tree.js';
export * from './value/index.js';
