// The files that `sources` and `generates` name.
import { readdirSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, parse } from 'node:path';
import type { Ignore } from 'ignore';
import { Minimatch, type ParseReturnFiltered } from 'minimatch';
import type { Environment } from '../../host/environment.js';
import { isDirectory, isFile } from '../../host/files.js';
import { isInside, relativePosix, toPosix } from '../../host/paths.js';
import { readTextFile } from '../../host/text.js';
import { compareStrings } from '../../template/value.js';
import { expandPath } from '../shell/words.js';
import type { Glob } from '../taskfile/model.js';

export interface GlobContext {
  /** The task's folder. */
  readonly dir: string;
  readonly rootDir: string;
  /** Where up-to-date records are kept; they are never sources. */
  readonly tempDir: string;
  readonly env: Environment;
  readonly useGitignore: boolean;
}

/** Absolute and sorted. Later globs win over earlier ones. */
export function matchFiles(globs: readonly Glob[], context: GlobContext): string[] {
  const files = new Set<string>();
  for (const { pattern, exclude } of globs) {
    for (const file of expand(pattern, context)) files[exclude ? 'delete' : 'add'](file);
  }
  const ignored = context.useGitignore ? gitignoreTest(isInside(context.rootDir, context.dir) ? context.rootDir : context.dir) : () => false;
  return [...files].filter((file) => !ignored(file)).sort(compareStrings);
}

function expand(written: string, { dir, rootDir, tempDir, env }: GlobContext): string[] {
  const whole = toPosix(expandPath(written, env));
  // What {{.ROOT_DIR}} put there is a path, even if it holds glob characters.
  const base = isAbsolute(whole) ? ([dir, rootDir].find((known) => whole.startsWith(`${toPosix(known)}/`)) ?? parse(whole).root) : dir;
  const pattern = isAbsolute(whole) ? whole.slice(base.length).replace(/^\//, '') : whole;
  // As in Task, only the plain form `folder/**/name` matches hidden files without naming them.
  const dot = /^([^*?[{]*\/)?\*\*\/[^/{]+$/.test(pattern) && !pattern.endsWith('**');
  const found: string[] = [];
  const visit = (path: string, [segment, ...rest]: readonly (ParseReturnFiltered | RegExp)[], above: readonly string[]): void => {
    if (typeof segment === 'string') return visit(join(path, segment), rest, above);
    if (segment === undefined) return void (isFile(path) && found.push(path));
    if (path === tempDir || !isDirectory(path)) return;
    const entries = readdirSync(path, { withFileTypes: true });
    if (typeof segment !== 'symbol') return entries.forEach(({ name }) => segment.test(name) && visit(join(path, name), rest, above));
    const real = realpathSync.native(path);
    if (above.includes(real)) return;
    visit(path, rest.length > 0 ? rest : [/^[^.]/], above);
    for (const entry of entries) {
      if (!entry.isFile() && (dot || entry.name[0] !== '.')) visit(join(path, entry.name), [segment, ...rest], [...above, real]);
    }
  };
  for (const segments of new Minimatch(pattern, { dot, nocomment: true, nonegate: true }).set) visit(base, segments, []);
  return found.length === 0 && isFile(join(base, pattern)) ? [join(base, pattern)] : found;
}

/** Applies the .gitignore files of `top` and the folders below it; a deeper one wins. */
function gitignoreTest(top: string): (file: string) => boolean {
  const ignore = createRequire(import.meta.url)('ignore') as () => Ignore;
  const rules = new Map<string, Ignore | undefined>();
  return (file) => {
    for (let dir = dirname(file); isInside(top, dir); dir = dirname(dir)) {
      const path = join(dir, '.gitignore');
      if (!rules.has(dir)) rules.set(dir, isFile(path) ? ignore().add(readTextFile(path)) : undefined);
      const verdict = rules.get(dir)?.test(relativePosix(dir, file));
      if (verdict?.ignored || verdict?.unignored || dir === top) return verdict?.ignored ?? false;
    }
    return false;
  };
}
