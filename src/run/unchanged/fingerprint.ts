// A digest of everything on this machine that decides what TF does in a unit.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { repositoryOf } from '../../config/instance/instance.js';
import { flagValues, planFileOf, withoutFlags, type TfCommand } from '../../engine/arguments.js';
import { varFilesOf } from '../../engine/variable-sources.js';
import { containsUnknown, isMapping, isSequence, toJson, type Value } from '../../hcl/index.js';
import { statIfExists } from '../../host/files.js';
import { isInside } from '../../host/paths.js';
import { isStatePath } from '../../source/state-files.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { digestOf } from '../unit/record.js';

/** They change how TF shows or guards its work, not the work. */
const presentationFlags = ['auto-approve', 'compact-warnings', 'concise', 'detailed-exitcode', 'input', 'json', 'lock', 'lock-timeout', 'no-color', 'out', 'parallelism'];
const toolFolders = new Set(['.git', '.terraform', '.terragrunt-cache', '.terragrunt-stack', '.tfo']);
const largestHashedFile = 1 << 20;
const mostHashedFiles = 1000;

/** Undefined if an input is unknown. `command` has its extra arguments already. */
export async function fingerprintOf(unit: ActiveUnit, command: TfCommand): Promise<string | undefined> {
  const { config, workingDir, session, binary } = unit;
  const values = [...unit.inputs.values(), ...config.usedOutputs.map(({ value }) => value)];
  if (values.some(containsUnknown)) return undefined;
  const { base } = await unit.environment(command.name);
  const settings = [config.terraform, config.generate, config.iam, config.remoteState?.backend, [...(config.remoteState?.config ?? [])].map(([name, value]) => [name, toJson(value)])];
  // The account or project that TF reaches often comes from the environment alone.
  const variables = Object.entries(base).filter(([name]) => /^TF_(?!LOG)|^(AWS_(PROFILE|(DEFAULT_)?REGION)|ARM_SUBSCRIPTION_ID|GOOGLE_PROJECT)$/.test(name));
  const applied = planFileOf(command);
  const paths = [
    ...unit.modules.flatMap(({ dir, files }) => [dir, ...files.flatMap(({ text }) => pathsOutside(text).map((path) => resolve(dir, path)))]),
    ...varFilesOf({ dir: workingDir, command, env: base }),
    ...values.flatMap(namedPaths).flatMap((path) => dataAt(resolve(workingDir, path), config.dir)),
    ...(applied === undefined ? [] : [resolve(workingDir, applied)]),
  ];
  const planFiles = flagValues(command.args, 'out').map((name) => resolve(workingDir, name));
  return digestOf(
    session.binaries.release(binary, config.dir),
    JSON.stringify(settings, (key, value: unknown) => (key === 'range' || key === 'sourceRange' ? undefined : value)),
    JSON.stringify([withoutFlags(command.args, presentationFlags), variables.sort(), [...unit.inputs.keys()]]),
    // Every init writes it, and may have downloaded other code for the same address.
    String(unit.module.calls.length > 0 && statIfExists(join(unit.dataDir, 'modules', 'modules.json'))?.mtimeMs),
    ...values.map((value) => toJson(value)),
    digestOfFiles(paths, new Set(planFiles)),
  );
}

/** The paths above its own folder that a module names, such as "${path.module}/../policy.json". */
function pathsOutside(text: string): string[] {
  const found = text.includes('..') ? [...text.matchAll(/"(?:\$\{path\.(?:module|root|cwd)\}\/)?(\.\.[\\/][^"$*]*)/g)] : [];
  return found.map(([, path]) => path!);
}

function namedPaths(value: Value): string[] {
  if (isSequence(value)) return value.items.flatMap(namedPaths);
  if (isMapping(value)) return [...value.entries.values()].flatMap(namedPaths);
  const text = value.kind === 'string' ? value.value : '';
  return text.length < 250 && (isAbsolute(text) || /^\.\.[\\/]/.test(text)) && !text.includes('\0') ? [text] : [];
}

/** A folder counts only within the repository and not above the unit: "/" or "/var" is more likely a setting than data. */
function dataAt(path: string, unitDir: string): string[] {
  try {
    const stats = statIfExists(path);
    return stats?.isFile() || (stats?.isDirectory() && isInside(repositoryOf(unitDir), path) && !isInside(path, dirname(unitDir))) ? [path] : [];
  } catch {
    return [];
  }
}

/** A module's folder may hold a whole program with its packages, so only the first files are read; the rest go by size and time. */
function digestOfFiles(roots: readonly string[], ignored: ReadonlySet<string>): string {
  const hash = createHash('sha256');
  let filesRead = 0;
  const folders = new Set<string>();
  const paths = new Set(roots);
  for (const path of paths) {
    const stats = statIfExists(path);
    if (stats?.isFile()) {
      const isRead = stats.size <= largestHashedFile && filesRead++ < mostHashedFiles;
      hash.update(`${path}\0${stats.size}\0`).update(isRead ? readFileSync(path) : `${stats.mtimeMs}:${stats.ctimeMs}`);
    }
    if (!stats?.isDirectory() || folders.has(`${stats.dev}:${stats.ino}`)) continue;
    folders.add(`${stats.dev}:${stats.ino}`);
    const names = new Set(readdirSync(path).sort());
    for (const name of names) {
      const isByProduct = toolFolders.has(name) || names.has(`${name}.tfo.json`) || isStatePath(name) || /tfplan|\.tfo\.json$|^\.terragrunt-|^\.tfo-|\.lock\.info$/.test(name);
      if (!isByProduct && !ignored.has(join(path, name))) paths.add(join(path, name));
    }
  }
  return hash.digest('hex');
}
