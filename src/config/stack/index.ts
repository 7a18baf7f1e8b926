// What a terragrunt.stack.hcl means.
import type { ConfigLoader } from '../loader.js';
import type { EvaluateOptions } from '../options.js';
import { decodeStack, type StackComponent } from './decode.js';
import { stackMembers, type StackMember } from './members.js';

export { decodeStack, type GeneratedFile, type StackComponent } from './decode.js';
export { stackMembers, type StackMember } from './members.js';
export * from './names.js';

/** Everything that a stack file declares, evaluated and checked. Nothing is fetched or written. */
export function readStack(loader: ConfigLoader, path: string, options: EvaluateOptions = {}): Promise<StackComponent[]> {
  return loader.inFile(path, options, (scope) => decodeStack(path, scope));
}

/** Only the names and folders. */
export function readStackMembers(loader: ConfigLoader, path: string, options: EvaluateOptions = {}): Promise<StackMember[]> {
  return loader.inFile(path, options, (scope) => stackMembers(path, scope));
}
