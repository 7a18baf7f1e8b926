// `.terraform.lock.hcl`, which TF writes in one fixed form.
import { join } from 'node:path';
import { readIfExists, writeFileAtomic } from '../../host/files.js';
import { lockFileName } from '../init-needs.js';

export interface LockEntry {
  /** host/namespace/type */
  readonly provider: string;
  readonly version: string;
  /** "h1:" hashes are of one platform's unpacked files, "zh:" hashes of one platform's zip. */
  readonly hashes: readonly string[];
}

const providerBlock = /^provider\s+"([\w.:-]+\/[\w-]+\/[\w-]+)"\s*\{[^}]*\}/gm;
const hashList = /hashes\s*=\s*\[[^\]]*\]/;

export function readLockFile(workingDir: string): LockEntry[] {
  return [...readText(workingDir).matchAll(providerBlock)].map(([block, provider]) => ({
    provider: provider!,
    version: /^\s*version\s*=\s*"([\w.+-]+)"/m.exec(block)?.[1] ?? '',
    hashes: hashesIn(block),
  }));
}

export function addHashes(workingDir: string, provider: string, hashes: readonly string[]): void {
  editEntry(workingDir, provider, (block) => {
    const present = hashesIn(block);
    if (hashes.every((hash) => present.includes(hash))) return block;
    const lines = ['hashes = [', ...[...new Set([...present, ...hashes])].sort().map((hash) => `    "${hash}",`), '  ]'];
    return block.replace(hashList, () => lines.join(block.includes('\r\n') ? '\r\n' : '\n'));
  });
}

export function removeEntry(workingDir: string, provider: string): void {
  editEntry(workingDir, provider, () => '');
}

function editEntry(workingDir: string, provider: string, edit: (block: string) => string): void {
  const before = readText(workingDir);
  const after = before.replace(providerBlock, (block, name) => (name === provider ? edit(block) : block));
  if (after !== before) writeFileAtomic(join(workingDir, lockFileName), after);
}

function readText(workingDir: string): string {
  return readIfExists(join(workingDir, lockFileName))?.toString() ?? '';
}

function hashesIn(block: string): string[] {
  return [...(hashList.exec(block)?.[0] ?? '').matchAll(/"([^"]+)"/g)].map((match) => match[1]!);
}
