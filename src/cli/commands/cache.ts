import { resolve } from 'node:path';
import { userCacheDir } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import { cacheKinds, diskUse, listCache, type CacheItem } from '../../source/cache/inventory.js';
import { removeItems } from '../../source/cache/remove.js';
import { defineCommand, type Invocation } from '../command.js';
import { sourceFlags } from '../flags/sources.js';
import { defineFlags } from '../flags/spec.js';

const placeFlags = defineFlags({ 'provider-cache-dir': sourceFlags['provider-cache-dir'] });
const usage = `[${cacheKinds.join('|')}...]`;
const dayMs = 86_400_000;

export const info = defineCommand({
  usage,
  flags: { ...placeFlags, json: { type: 'boolean', variables: false, describe: 'Print JSON, with sizes in bytes' } },
  run(invocation) {
    const { env, workingDir, flags, print } = invocation;
    const items = itemsOf(invocation);
    const rows = kindsOf(invocation).map((kind) => {
      const own = items.filter((item) => item.kind === kind);
      return { kind, entries: own.length, bytes: own.reduce((sum, { path }) => sum + diskUse(path), 0) };
    });
    if (flags.json) return print(`${JSON.stringify({ version: 1, cacheDir: userCacheDir(env), workingDir, caches: rows }, null, 2)}\n`);
    const line = (kind: string, entries: string, size: string): string => `${kind.padEnd(10)}${entries.padStart(8)}${size.padStart(11)}\n`;
    print(line('Cache', 'Entries', 'Size') + rows.map(({ kind, entries, bytes }) => line(kind, String(entries), formatBytes(bytes))).join(''));
    print(`\nShared downloads are in ${userCacheDir(env)}; units are those below ${workingDir}.\n`);
  },
});

export const prune = defineCommand({
  usage,
  examples: [['tfo cache prune --older-than 7', 'Remove what no run has needed for a week']],
  flags: { ...placeFlags, 'older-than': { type: 'number', value: 'DAYS', describe: 'Remove what has been unused for this long (default: 30)' } },
  run(invocation) {
    const limit = Date.now() - (invocation.flags['older-than'] ?? 30) * dayMs;
    return remove(itemsOf(invocation).filter(({ idleSince }) => idleSince !== undefined && idleSince <= limit), invocation);
  },
});

export const clean = defineCommand({
  usage,
  examples: [['tfo cache clean units', 'Empty the .terragrunt-cache folders below this one, except for state']],
  flags: placeFlags,
  run: (invocation) => remove(itemsOf(invocation), invocation),
});

type CacheInvocation = Invocation<typeof placeFlags>;

function kindsOf({ args }: CacheInvocation): CacheItem['kind'][] {
  const unknown = args.find((word) => !cacheKinds.some((kind) => kind === word));
  if (unknown !== undefined) throw new TfoError(`There is no cache "${unknown}". The caches are ${cacheKinds.join(', ')}.`);
  return cacheKinds.filter((kind) => args.length === 0 || args.includes(kind));
}

function itemsOf(invocation: CacheInvocation): CacheItem[] {
  const { env, workingDir, flags } = invocation;
  const kinds = kindsOf(invocation);
  const providerCacheDir = flags['provider-cache-dir'] && resolve(workingDir, flags['provider-cache-dir']);
  return listCache({ env, workingDir, providerCacheDir }).filter(({ kind }) => kinds.includes(kind));
}

async function remove(items: readonly CacheItem[], { workingDir, log, print }: CacheInvocation): Promise<void> {
  const { freedBytes, keptStateFiles, busy } = await removeItems(items);
  for (const path of busy) log.warn(`Left ${path} alone: another tfo process is using it`);
  for (const path of keptStateFiles) print(`Kept state file ${relativePosix(workingDir, path)}\n`);
  print(`Freed ${formatBytes(freedBytes)}\n`);
}

function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${'kMGT'[power - 1]}B`;
}
