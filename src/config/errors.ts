import { DiagnosticError, type SourceRange } from '../hcl/index.js';
import type { DependencyTarget } from './unit-config.js';

/** An output that is not known until its unit is applied. `name` is "*" when the whole set of outputs is meant. */
export interface UnknownOutput {
  readonly label: string;
  /** The dependency's config file. */
  readonly configPath: string;
  readonly name: string;
}

/** A setting that tfo itself acts on, such as a source, a backend, a generated file or a hook, rests on an unknown value. */
export class UnknownValueError extends DiagnosticError {
  constructor(
    /** The setting, such as `terraform.source`. */
    readonly setting: string,
    readonly outputs: readonly UnknownOutput[],
    range: SourceRange,
  ) {
    const cause = outputs.length > 0 ? outputs.map(describeOutput).join(', ') : 'a value';
    super({ summary: 'Value not known yet', detail: `${setting} rests on ${cause}, which is not known yet.`, range, fatal: true });
  }
}

/** A dependency has no outputs, and no mocks that this command may use. */
export class MissingOutputsError extends DiagnosticError {
  constructor(
    readonly dependency: DependencyTarget,
    advice: string,
    fatal: boolean = true,
  ) {
    const detail = `The dependency "${dependency.label}" (${dependency.configPath}) has no outputs: it has not been applied yet, or declares none. ${advice}`;
    super({ summary: 'Dependency has no outputs', detail, range: dependency.range, fatal });
  }
}

export function describeOutput({ label, name }: UnknownOutput): string {
  return `dependency.${label}.outputs${name === '*' ? '' : `.${name}`}`;
}

/** The graph is built before any unit runs, so its shape cannot wait for an output. */
export function shapeError(setting: string, range: SourceRange): DiagnosticError {
  const detail = `${setting} decides which files and units belong together, so it cannot rest on a dependency's output or another unknown value.`;
  return new DiagnosticError({ summary: 'The graph needs an unknown value', detail, range, fatal: true });
}

export function engineError(range: SourceRange): DiagnosticError {
  const detail = 'tfo cannot run Terragrunt engines. Remove the engine block to run OpenTofu or Terraform directly.';
  return new DiagnosticError({ summary: 'Unsupported block', detail, range });
}
