import { homedir } from 'node:os';
import { join } from 'node:path';

/** Environment variables are passed around as values, so that one unit's never reach another. */
export type Environment = Readonly<Record<string, string | undefined>>;

export function homeDir(env: Environment): string {
  return (process.platform === 'win32' ? env['USERPROFILE'] : env['HOME']) || homedir();
}

/** Where tfo keeps what all of a user's repositories share. */
export function userCacheDir(env: Environment): string {
  const chosen = env['TFO_CACHE_DIR'];
  if (chosen) return chosen;
  if (process.platform === 'win32') return join(env['LOCALAPPDATA'] || join(homeDir(env), 'AppData', 'Local'), 'tfo');
  const standard = process.platform === 'darwin' ? join(homeDir(env), 'Library', 'Caches') : join(homeDir(env), '.cache');
  return join(env['XDG_CACHE_HOME'] || standard, 'tfo');
}
