// A private folder that looks like a working directory, and like its surroundings, but for a few files.
import { copyFileSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isDirectory } from '../../host/files.js';
import { isInside } from '../../host/paths.js';

/** A folder of the real disk, and the one that stands in for it. */
export interface Mirror {
  readonly real: string;
  readonly standIn: string;
}

/** The top of a stand-in below `scratch` in which `../x` resolves as it does from `dir`, for up to `levels` steps. */
export function mirrorFor(scratch: string, dir: string, levels: number): Mirror {
  const real = resolve(realpathSync(dir), '../'.repeat(levels));
  return { real, standIn: join(realpathSync(scratch), basename(real) || 'root') };
}

/**
 * Builds it from links, and returns the path that stands in for `dir`. `replaced` holds texts by their paths from `dir`.
 * Only those are written, so nothing in `dir` can change even if tfo is killed.
 */
export function createStandInDir({ real: top, standIn }: Mirror, dir: string, replaced: ReadonlyMap<string, string>): string {
  const home = realpathSync(dir);
  const counterpart = (path: string): string => join(standIn, relative(top, path));
  const texts = new Map([...replaced].map(([name, text]) => [resolve(home, name), text] as const).filter(([path]) => isInside(top, path)));
  const folders = new Set([home, ...[...texts.keys()].map(dirname)]);
  for (const folder of folders) if (folder !== top) folders.add(dirname(folder));
  for (const folder of folders) {
    mkdirSync(counterpart(folder), { recursive: true });
    for (const path of readdirSync(folder).map((name) => join(folder, name))) if (!folders.has(path) && !texts.has(path)) link(path, counterpart(path));
  }
  for (const [path, text] of texts) writeFileSync(counterpart(path), text, { mode: 0o600, flag: 'wx' });
  return counterpart(home);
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
