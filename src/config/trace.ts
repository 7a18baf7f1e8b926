// What a computation looked at, gathered through every cell that it needed.
import type { Cell, ReadChain } from './cells.js';
import type { Read, UsedOutput } from './unit-config.js';

/** The cell and all that it needed, nearest first. */
export function cellsBehind(root: Cell): Set<Cell> {
  const cells = new Set([root]);
  for (const cell of cells) for (const need of cell.needs ?? []) cells.add(need);
  return cells;
}

export function readsOf(cells: Iterable<Cell>): Read[] {
  const reads = new Map<string, Read>();
  for (const cell of cells) {
    for (const first of cell.reads ?? []) {
      for (let read: ReadChain | undefined = first; read; read = read.next) {
        const { kind, path, pattern } = read;
        reads.set(`${kind}\0${path}\0${pattern}`, pattern === undefined ? { kind, path } : { kind, path, pattern });
      }
    }
  }
  return [...reads.values()];
}

export function outputsOf(cells: Iterable<Cell>): UsedOutput[] {
  const outputs = new Map<string, UsedOutput>();
  for (const cell of cells)
    for (const output of cell.outputs ?? []) outputs.set(`${output.label}\0${output.configPath}\0${output.name}`, output);
  return [...outputs.values()];
}
