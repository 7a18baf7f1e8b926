import type { Logger } from '../../host/logger.js';
import { unitFileName, walkConfigs } from '../walk.js';

export interface FoundStacks {
  /** Stack files, parents before the stacks that they generate. */
  readonly stacks: readonly string[];
  /** The folders of all units and stacks. */
  readonly folders: readonly string[];
}

export function findStacks(workingDir: string, log: Logger): FoundStacks {
  const found = walkConfigs(workingDir, { configNames: [unitFileName, `${unitFileName}.json`], log });
  const stacks = found.filter(({ type }) => type === 'stack').map(({ configPath }) => configPath);
  // A stack is generated inside its parent's folder, so its path is longer.
  return { stacks: stacks.sort((a, b) => a.length - b.length || (a < b ? -1 : 1)), folders: found.map(({ dir }) => dir) };
}
