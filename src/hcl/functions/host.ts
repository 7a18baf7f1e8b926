// The only way from a function to the world outside its arguments.
import type { CallContext, Scope } from '../eval/scope.js';
import { ValueError } from '../value/index.js';

/** Paths are absolute. A `probe` asks only whether the file exists. `globMatcher` tells which paths a `glob` covers. */
export type FileAccess =
  | { readonly kind: 'read' | 'probe'; readonly path: string }
  | { readonly kind: 'glob'; readonly dir: string; readonly pattern: string };

/** The folders are asked for only by a call whose result depends on them, so a caller can tell which results may be shared. */
export interface FunctionHost {
  /** What relative paths in `file`, `fileset`, `templatefile` and the like start from. */
  baseDir(): string;
  /** What `abspath` starts from. */
  currentDir(): string;
  /** What `~` stands for. */
  homeDir(): string;
  /** Called before each access, also one that then fails. */
  record(access: FileAccess): void;
  /** Called by a function whose result differs from call to call, such as `timestamp`. */
  impure?(): void;
}

/** Give one of these to `evaluate`. In a plain Scope the file functions fail. */
export interface HostedScope extends Scope {
  readonly functionHost: FunctionHost;
}

export function findHost({ scope }: CallContext): FunctionHost | undefined {
  return (scope as Partial<HostedScope>).functionHost;
}

export function hostOf(context: CallContext): FunctionHost {
  const host = findHost(context);
  if (!host) throw new ValueError('files and paths are not available here');
  return host;
}
