// The library: load a project, read its units' configs, and run TF in them while listening to events.
export { loadProject, type Project, type ProjectOptions, type ProjectRunOptions } from './run/project.js';
export type * from './run/events.js';
export type { RunSummary } from './run/run-all.js';
export type { RunSettings } from './run/settings.js';
export type { UnitConfig } from './config/index.js';
export type { SelectedUnit, SelectionOptions } from './graph/selection.js';
export { DiagnosticError, toJson, toPlain, type Diagnostic, type Plain, type Value } from './hcl/index.js';
export { TfoError } from './host/errors.js';
export { Interrupts } from './host/interrupts.js';
export type { Logger } from './host/logger.js';
