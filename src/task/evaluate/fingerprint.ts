// Whether a task's sources changed since it last succeeded.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { readIfExists, writeFileAtomic } from '../../host/files.js';
import { relativePosix } from '../../host/paths.js';
import { GoTime } from '../../template/time/time.js';
import { localZone } from '../../template/time/zone.js';
import type { TemplateMap } from '../../template/value.js';
import { mentions } from '../taskfile/mentions.js';
import type { Task } from '../taskfile/model.js';
import type { CompiledHead } from './compile.js';
import { matchFiles } from './globs.js';

export interface Fingerprint {
  readonly unchanged: boolean;
  /** Call when the commands have succeeded. It records the sources as they were before the commands ran. */
  save(): void;
}

const recordVersion = 'tfo-1';
const unfinished = 'unfinished';

export function takeFingerprint(task: CompiledHead): Fingerprint {
  if (!['checksum', 'timestamp', 'none'].includes(task.method)) {
    throw new TfoError(`${task.place}: "${task.method}" is no method. Use checksum, timestamp or none.`);
  }
  if (!keepsRecord(task)) return { unchanged: false, save: () => {} };
  const [version, recorded, ...title] = readIfExists(recordPath(task))?.toString().trimEnd().split(' ') ?? [];
  const record = version === recordVersion && title.join(' ') === task.title.trimEnd() ? recorded : undefined;
  const sources = matchFiles(task.sources, task.globContext);
  // Asked without .gitignore, which usually lists what is generated.
  const outputs =
    task.generates.filter(({ exclude }) => !exclude).map((glob) => matchFiles([glob], { ...task.globContext, useGitignore: false }));
  const complete = outputs.every((files) => files.length > 0) && record !== unfinished;
  if (task.method === 'checksum') {
    const checksum = checksumOf(sources, task.dir);
    return { unchanged: complete && record === checksum, save: () => writeRecord(task, checksum) };
  }
  const [checkedAt, newest] = [Date.now(), newestOf(sources)];
  const builtAt = Math.max(Number(record ?? 0), newestOf(matchFiles(task.generates, task.globContext)));
  // A file's time has fractions of a millisecond, so one that was just written can seem later than now.
  const stamp = Math.max(checkedAt, Math.min(newest, checkedAt + 1));
  return { unchanged: complete && builtAt > 0 && newest <= builtAt, save: () => writeRecord(task, String(stamp)) };
}

/** So that a run which fails, or is killed, is repeated. Returns what undoes it. */
export function markUnfinished(task: CompiledHead): () => void {
  if (!keepsRecord(task)) return () => {};
  const before = readIfExists(recordPath(task));
  writeRecord(task, unfinished);
  return () => writeFileAtomic(recordPath(task), before && !before.includes(` ${unfinished} `) ? before : '');
}

/** `CHECKSUM` or `TIMESTAMP`, if the task's text mentions it. */
export async function fingerprintVariables(head: CompiledHead, task: Task): Promise<TemplateMap> {
  const name = head.method.toUpperCase();
  if (!keepsRecord(head) || !mentions(task, name)) return new Map();
  const sources = matchFiles(head.sources, head.globContext);
  if (name === 'CHECKSUM') return new Map([[name, await taskChecksumOf(sources)]]);
  const epochNanos =
    sources.map((file) => statSync(file, { bigint: true }).mtimeNs).reduce((newest, time) => (time > newest ? time : newest), 0n);
  return new Map([[name, new GoTime({ epochNanos, zone: localZone })]]);
}

function keepsRecord({ sources, method }: CompiledHead): boolean {
  return sources.length > 0 && (method === 'checksum' || method === 'timestamp');
}

function recordPath({ globContext, method, title }: CompiledHead): string {
  const plain = /^[A-Za-z\d-]{1,100}$/.test(title);
  const name =
    plain ? title : `${title.replace(/[^A-Za-z\d]/g, '-').slice(0, 100)}.${createHash('sha256').update(title).digest('hex').slice(0, 8)}`;
  return join(globContext.tempDir, method, name);
}

function writeRecord(task: CompiledHead, value: string): void {
  writeFileAtomic(recordPath(task), `${recordVersion} ${value} ${task.title}\n`);
}

function newestOf(files: readonly string[]): number {
  return files.reduce((newest, file) => Math.max(newest, statSync(file).mtimeMs), 0);
}

function checksumOf(files: readonly string[], dir: string): string {
  const hash = createHash('sha256');
  feed(hash, files, (file) => `\0${relativePosix(dir, file)}\0`);
  return hash.digest('hex').slice(0, 32);
}

/** The very value that Task gives, since it ends up in tags and file names. Records do not use it: it misses a moved file. */
async function taskChecksumOf(files: readonly string[]): Promise<string> {
  const hash = await (await import('hash-wasm')).createXXHash128();
  feed(hash, files, basename);
  return hash.digest('hex').replace(/.{16}/g, (half) => BigInt(`0x${half}`).toString(16));
}

function feed(hash: { update(data: string | Uint8Array): unknown }, files: readonly string[], nameOf: (file: string) => string): void {
  const buffer = Buffer.allocUnsafe(256 * 1024);
  for (const file of files) {
    hash.update(nameOf(file));
    const handle = openSync(file, 'r');
    try {
      for (let count = readSync(handle, buffer); count > 0; count = readSync(handle, buffer)) hash.update(buffer.subarray(0, count));
    } finally {
      closeSync(handle);
    }
  }
}
