// `--source` and `--source-map`: running units against another copy of their modules.
import { TfoError } from '../host/errors.js';
import { splitSource } from './address.js';
import { maskSource } from './url-text.js';

export interface SourceOverrides {
  /** `--source` */
  readonly source?: string | undefined;
  /** In a run of many units `--source` replaces only the part before `//`, and units without a source keep none. */
  readonly manyUnits?: boolean | undefined;
  /** `--source-map`, from `parseSourceMap`. */
  readonly sourceMap?: ReadonlyMap<string, string> | undefined;
}

/** The source that a unit uses, given its `terraform.source`. */
export function overrideSource(configured: string | undefined, overrides: SourceOverrides): string | undefined {
  if (overrides.source && !overrides.manyUnits) return overrides.source;
  if (!configured) return undefined;
  const { root, subdir } = splitSource(configured);
  const replacement = overrides.source || overrides.sourceMap?.get(root);
  return replacement ? withSubdir(replacement, subdir || repositoryName(root)) : configured;
}

/** Reads `FROM=TO` pairs. */
export function parseSourceMap(pairs: readonly string[]): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const match = /^([^=]+)=(.+)$/s.exec(pair);
      if (!match) throw new TfoError(`--source-map takes SOURCE=REPLACEMENT, not "${maskSource(pair)}".`);
      return [match[1]!.trim(), match[2]!.trim()];
    }),
  );
}

function withSubdir(replacement: string, subdir: string): string {
  const { root, subdir: own, query } = splitSource(replacement);
  const folders = [own, subdir].map((part) => part.replace(/^[\\/]+|[\\/]+$/g, '')).filter(Boolean);
  return `${root.replace(/[\\/]+$/, '')}//${folders.join('/')}${query && `?${query}`}`;
}

/** A source with no subfolder is looked for under its own name: ".../vpc.git" becomes "REPLACEMENT//vpc". */
function repositoryName(root: string): string {
  const name = /^.+\/(.[^./]*)[^/]*\/*$/s.exec(root)?.[1];
  if (!name) throw new TfoError(`Cannot replace the source "${maskSource(root)}": it has neither a "//" nor a last part that names the module.`);
  return name;
}
