import type { Entry } from './list-entries.js';

/** Names in columns, row by row. */
export function formatColumns(entries: readonly Entry[], screenWidth: number): string {
  const width = widest(entries) + 2;
  const perRow = Math.max(1, Math.floor(screenWidth / width));
  return `${entries.map(({ name }, index) => (index > 0 && index % perRow === 0 ? '\n' : '') + name.padEnd(width)).join('')}\n`;
}

export function formatLong(entries: readonly Entry[], withDependencies: boolean): string {
  const width = Math.max(widest(entries), 'Path'.length) + 2;
  const row = (type: string, name: string, rest: string): string => `${type.padEnd(6)}${withDependencies && rest ? name.padEnd(width) + rest : name}\n`;
  return row('Type', 'Path', 'Dependencies') + entries.map(({ type, name, dependencies }) => row(type, name, dependencies.toSorted().join(', '))).join('');
}

export function formatReasons(entries: readonly Entry[]): string {
  const width = widest(entries) + 2;
  return entries.map(({ name, why }) => `${name.padEnd(width)}${why}\n`).join('');
}

function widest(entries: readonly Entry[]): number {
  return entries.reduce((width, { name }) => Math.max(width, name.length), 0);
}
