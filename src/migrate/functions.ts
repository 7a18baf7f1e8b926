// The function calls that old Terragrunt expanded inside strings, as today's expressions.
import { quoteString } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { didYouMean } from '../host/suggest.js';
import type { Dialect } from './write-values.js';

export interface Call {
  readonly name: string;
  readonly args: readonly string[];
}

/** Where a string stands. It decides what a search for the old config file should now find. */
export type Setting = 'include' | 'remote_state' | 'other';

const renamed = new Map([
  ['get_tfvars_dir', 'get_terragrunt_dir'],
  ['get_parent_tfvars_dir', 'get_parent_terragrunt_dir'],
]);
const listFunctions = ['vars', 'locking', 'input', 'parallelism'].map((need) => `get_terraform_commands_that_need_${need}`);
const unchanged = [
  'find_in_parent_folders',
  'path_relative_to_include',
  'path_relative_from_include',
  'get_env',
  'get_aws_account_id',
  'run_cmd',
];
const known = [...renamed.keys(), ...renamed.values(), ...listFunctions, ...unchanged];

/** Literal text and calls, in order, with no empty text. */
export function splitCalls(value: string): (string | Call)[] {
  return value.split(/(\$\{\s*\w+\((?:[\s,]*"[^"]*")*[\s,]*\)\s*\})/).flatMap((part, index): (string | Call)[] => {
    if (index % 2 === 0) return part ? [part] : [];
    const args = [...part.matchAll(/"([^"]*)"/g)].map(([, arg]) => arg!.replaceAll('\\\\', '\\'));
    return [{ name: /\w+/.exec(part)![0], args }];
  });
}

/** The name that a config file has after the migration. */
export function newConfigName(path: string): string {
  return path.replace(/(?<=^|[\\/])(terraform\.tfvars|\.terragrunt)$/, 'terragrunt.hcl').replace(/\.tfvars$/, '.hcl');
}

export function configDialect(setting: Setting, path: string): Dialect {
  return {
    text(value, line) {
      const parts = splitCalls(setting === 'include' ? newConfigName(value) : value);
      for (const part of parts) check(part, setting, `${path}:${line}`);
      const pieces = writePieces(parts, setting, `${path}:${line}`);
      const [only] = pieces;
      if (pieces.length === 1 && typeof only === 'object') return only.call;
      // A "$" just before a call would turn its "${" into an escape.
      const literal = (text: string, index: number): string =>
        quoteString(text)
          .slice(1, -1)
          .replace(/\$+$/, (signs) => (index + 1 < pieces.length ? `\${"${signs}"}` : signs));
      return `"${pieces.map((piece, index) => (typeof piece === 'string' ? literal(piece, index) : `\${${piece.call}}`)).join('')}"`;
    },
    splice(value) {
      const [only, ...rest] = splitCalls(value);
      return typeof only === 'object' && rest.length === 0 && listFunctions.includes(only.name) ? `${only.name}()` : undefined;
    },
  };
}

function check(part: string | Call, setting: Setting, place: string): void {
  if (typeof part === 'string') {
    if (/\$\{[^]*\}/.test(part))
      throw new TfoError(`${place}: Terragrunt took only calls with quoted arguments inside "\${…}", so this never worked.`);
  } else if (!known.includes(part.name)) {
    throw new TfoError(`${place}: Terragrunt had no function named ${part.name}.${didYouMean(part.name, known)}`);
  } else if (part.name === 'find_in_parent_folders' && setting === 'remote_state') {
    throw new TfoError(
      `${place}: find_in_parent_folders now gives an absolute path, which could move this state. Write its old result out, then migrate.`,
    );
  }
}

function writePieces(parts: readonly (string | Call)[], setting: Setting, place: string): (string | { call: string })[] {
  const pieces: (string | { call: string })[] = [];
  for (const [index, part] of parts.entries()) {
    if (typeof part === 'string') pieces.push(part);
    else if (part.name !== 'find_in_parent_folders')
      pieces.push({ call: `${renamed.get(part.name) ?? part.name}(${part.args.map(quoteString).join(', ')})` });
    else {
      // The result used to be relative, so people put the unit's folder before it. Now it is absolute.
      const before = parts[index - 1];
      const anchored = before === '/' && /^get_(tfvars|terragrunt)_dir$/.test((parts[index - 2] as Call | undefined)?.name ?? '');
      if (anchored) pieces.length -= 2;
      else if (/[\\/]$/.test(typeof before === 'string' ? before : ''))
        throw new TfoError(`${place}: find_in_parent_folders now gives an absolute path, so no folder can come before it.`);
      pieces.push({ call: parentSearch(part, setting, anchored) });
    }
  }
  return pieces;
}

function parentSearch({ args: [name, fallback] }: Call, setting: Setting, anchored: boolean): string {
  const file = setting === 'include' ? name && newConfigName(name) : (name ?? 'terraform.tfvars');
  const args = file === undefined ? [] : [quoteString(file)];
  if (fallback !== undefined) {
    const quoted = quoteString(setting === 'include' ? newConfigName(fallback) : fallback);
    args.push(anchored ? `"\${get_terragrunt_dir()}/${quoted.slice(1)}` : quoted);
  }
  return `find_in_parent_folders(${args.join(', ')})`;
}
