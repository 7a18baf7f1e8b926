import type { CommandEntry } from '../command.js';

const cacheCommand = (name: 'info' | 'prune' | 'clean', summary: string): CommandEntry => ({
  name: `cache ${name}`,
  summary,
  load: async () => ({ command: (await import('../commands/cache.js'))[name] }),
});

export const sourcesCommands: readonly CommandEntry[] = [
  cacheCommand('info', 'Show the disk space that downloads and working copies take'),
  cacheCommand('prune', 'Remove downloads and working copies that are no longer used; state files stay'),
  cacheCommand('clean', 'Remove all downloads and working copies; state files stay'),
];
