// A private folder that looks like a working directory, and like its surroundings, but for a few files.
import { copyFileSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDirectory } from '../../host/files.js';

/**
 * Builds it below `scratch` from links, and returns its path. `../x` resolves as it does from `dir`, for up to `levels` steps.
 * Only `replaced` is written, so nothing in `dir` can change even if tfo is killed.
 */
export function createStandInDir(scratch: string, dir: string, levels: number, replaced: ReadonlyMap<string, string>): string {
  const chain = [realpathSync(dir)];
  while (chain.length <= levels && dirname(chain[0]!) !== chain[0]) chain.unshift(dirname(chain[0]!));
  let standIn = scratch;
  for (const [index, real] of chain.entries()) {
    standIn = join(standIn, basename(real) || 'root');
    mkdirSync(standIn);
    const next = chain[index + 1];
    for (const name of readdirSync(real)) {
      if (next === undefined ? !replaced.has(name) : name !== basename(next)) link(join(real, name), join(standIn, name));
    }
  }
  for (const [name, text] of replaced) writeFileSync(join(standIn, name), text, { mode: 0o600, flag: 'wx' });
  return standIn;
}

/** The most folders that any one path in these texts climbs. */
export function levelsClimbed(texts: Iterable<string>): number {
  let most = 0;
  for (const text of texts) for (const [steps] of text.matchAll(/(?<!\.)(?:\.\.[\\/]+)*\.\.(?!\.)/g)) most = Math.max(most, steps.split('..').length - 1);
  return most;
}

function link(target: string, path: string): void {
  // Windows lets only administrators link to a file.
  if (process.platform !== 'win32') symlinkSync(target, path);
  else if (isDirectory(target)) symlinkSync(target, path, 'junction');
  else copyFileSync(target, path);
}
