// The language: syntax, values, evaluation and diagnostics. The built-in functions are in ./functions.
export * from './diagnostics.js';
export * from './eval/evaluate.js';
export * from './eval/references.js';
export * from './eval/scope.js';
export * from './eval/type-constraint.js';
export { bodyAttributes, bodyContent, type BodyContent, type BodySchema } from './syntax/body.js';
export * from './syntax/parse.js';
export { isIdentifier } from './syntax/scanner.js';
export type * from './syntax/tree.js';
export * from './syntax/walk.js';
export * from './value/index.js';
export * from './write/format.js';
export * from './write/writer.js';
