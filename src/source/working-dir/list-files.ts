// Which files a copy takes.
import { readdirSync, realpathSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { statIfExists } from '../../host/files.js';
import { cacheFolderName } from '../layout.js';

export const lockFileName = '.terraform.lock.hcl';

/** Decides on a path, with `/`, whose parent folder was accepted. */
export type CopyFilter = (path: string, name: string) => boolean;

const visible: CopyFilter = (_path, name) => !name.startsWith('.') || name === lockFileName;

/** Hidden files stay behind unless included, and exclusion wins. A pattern that matches a folder covers all in it. */
export async function copyFilter(include: readonly string[], exclude: readonly string[]): Promise<CopyFilter> {
  if (include.length + exclude.length === 0) return visible;
  const { Minimatch } = await import('minimatch');
  const compile = (patterns: readonly string[]): InstanceType<typeof Minimatch>[] =>
    patterns
      .map((pattern) => pattern.replace(/^(\.?\/)+|\/+$/g, ''))
      .flatMap((pattern) => [pattern, `${pattern}/**`])
      .map((pattern) => new Minimatch(pattern, { dot: true, nocomment: true, nonegate: true, noext: true }));
  const [included, excluded] = [compile(include), compile(exclude)];
  return (path, name) => {
    if (excluded.some((pattern) => pattern.match(path))) return false;
    if (!/(^|\/)\./.test(path) || (name === lockFileName && !/(^|\/)\..*\//.test(path))) return true;
    // A folder is entered on the chance of a match inside; `listFiles` marks it with a final slash.
    return included.some((pattern) => pattern.match(path.replace(/\/$/, ''), path.endsWith('/')));
  };
}

/** The files of a user's folder by relative path. Links are followed; dangling ones and loops are left out. */
export function listFiles(root: string, accepts: CopyFilter, skipDir: string): Map<string, Stats> {
  const files = new Map<string, Stats>();
  const visit = (folder: string, prefix: string, linked: readonly string[]): void => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const [path, absolute] = [prefix + entry.name, folder + sep + entry.name];
      if (entry.name === cacheFolderName || absolute === skipDir) continue;
      if (!entry.isSymbolicLink() && !accepts(entry.isDirectory() ? `${path}/` : path, entry.name)) continue;
      const stats = statIfExists(absolute);
      if (!stats || (entry.isSymbolicLink() && !accepts(stats.isDirectory() ? `${path}/` : path, entry.name))) continue;
      if (stats.isFile()) files.set(path, stats);
      if (!stats.isDirectory()) continue;
      if (!entry.isSymbolicLink()) {
        visit(absolute, `${path}/`, linked);
        continue;
      }
      const above = [...linked, realpathSync(folder) + sep];
      const target = realpathSync(absolute) + sep;
      if (!above.some((ancestor) => ancestor.startsWith(target))) visit(absolute, `${path}/`, above);
    }
  };
  visit(root, '', []);
  return files;
}

/** Every file and link below `root`, hidden ones too, without following links. */
export function listTree(root: string, enters: (name: string) => boolean = () => true, prefix = ''): string[] {
  return readdirSync(root, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return [prefix + entry.name];
    return enters(entry.name) ? listTree(root + sep + entry.name, enters, `${prefix}${entry.name}/`) : [];
  });
}
