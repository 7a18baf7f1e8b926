// Recognises the config files of Terragrunt before 0.19, which `tfo migrate` converts.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile } from './files.js';
import { readTextFile } from './text.js';

/** A sentence to add to a "no unit here" error, starting with a space, or "". It searches `dir` and below, so call it only on that path. */
export function migrationHint(dir: string): string {
  for (const path of legacyCandidates(dir)) {
    if (isLegacyConfig(path)) return ` ${path} is in the format of Terragrunt before 0.19; run "tfo migrate" at the top of the repository to convert it.`;
  }
  return '';
}

export function isLegacyConfig(path: string): boolean {
  try {
    return basename(path) === '.terragrunt' || /^[ \t]*"?terragrunt"?\s*=?\s*\{/m.test(readTextFile(path));
  } catch {
    return false;
  }
}

/** Every `.tfvars` and `.terragrunt` file in and below `dir`, a folder's own files first. Links to folders are not followed. */
export function* legacyCandidates(dir: string): Generator<string> {
  const entries = readable(dir).sort((a, b) => (a.name < b.name ? -1 : 1));
  yield* entries.filter(({ name }) => name === '.terragrunt' || name.endsWith('.tfvars')).map(({ name }) => join(dir, name)).filter(isFile);
  for (const entry of entries) {
    if (entry.isDirectory() && !/^(\.git|\.terraform|\.terragrunt-cache|node_modules)$/.test(entry.name)) yield* legacyCandidates(join(dir, entry.name));
  }
}

function readable(dir: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(dir, { withFileTypes: true });
  } catch {
    return [];
  }
}
