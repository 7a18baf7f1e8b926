// One file that takes a part's plans from its plan job to its apply job. Artifact stores refuse some file names and drop modes.
import { chmodSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unpack } from '../../host/archive/unpack.js';
import { TfoError } from '../../host/errors.js';
import { isFile, readIfExists } from '../../host/files.js';
import { scratchDir } from '../../host/scratch.js';

export interface Bundle {
  /** Where the plans are saved, as for `--out-dir`. */
  readonly outDir: string;
  /** The units to apply. The bundle may hold plans of others, made only for their outputs. */
  readonly units: readonly string[];
}

const indexName = 'bundle.json';

export function emptyBundleDir(): string {
  return join(scratchDir('bundle'), 'plans');
}

export async function writeBundle(file: string, { outDir, units }: Bundle): Promise<void> {
  const { create } = await import('tar');
  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(dirname(outDir), indexName), JSON.stringify({ version: 1, units }));
  mkdirSync(dirname(file), { recursive: true });
  await create({ file: `${file}.draft`, cwd: dirname(outDir), gzip: true, mode: 0o600, portable: true }, [indexName, 'plans']);
  chmodSync(`${file}.draft`, 0o600);
  renameSync(`${file}.draft`, file);
}

export async function readBundle(file: string): Promise<Bundle> {
  if (!isFile(file)) throw new TfoError(`There are no plans at ${file}. The plan job has failed, or its artifact has expired.`);
  const outDir = emptyBundleDir();
  await unpack(file, 'tgz', dirname(outDir), scratchDir('unpack'));
  const index = JSON.parse(readIfExists(join(dirname(outDir), indexName))?.toString() ?? '{}') as { version?: number; units?: string[] };
  if (index.version !== 1 || !index.units) throw new TfoError(`${file} was not written by "tfo ci plan" of this version.`);
  return { outDir, units: index.units };
}
