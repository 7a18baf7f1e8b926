// A digest of everything on this machine that decides what TF does in a unit.
import { readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { flagValues, withoutFlags, type TfCommand } from '../../engine/arguments.js';
import { varFilesOf } from '../../engine/variable-sources.js';
import { containsUnknown, isMapping, isSequence, toJson, type Value } from '../../hcl/index.js';
import { isFile, statIfExists } from '../../host/files.js';
import { isStatePath } from '../../source/state-files.js';
import type { ActiveUnit } from '../unit/active-unit.js';
import { digestOf } from '../unit/record.js';

/** They change how TF shows or guards its work, not the work. */
const presentationFlags = ['auto-approve', 'compact-warnings', 'concise', 'detailed-exitcode', 'input', 'json', 'lock', 'lock-timeout', 'no-color', 'out', 'parallelism'];
const toolFolders = new Set(['.git', '.terraform', '.terragrunt-cache', '.terragrunt-stack', '.tfo']);
const largestHashedFile = 1 << 20;

/** Undefined if an input is unknown. `command` has its extra arguments already. */
export async function fingerprintOf(unit: ActiveUnit, command: TfCommand): Promise<string | undefined> {
  const { config, workingDir, session, binary } = unit;
  const values = [...unit.inputs.values(), ...config.usedOutputs.map(({ value }) => value)];
  if (values.some(containsUnknown)) return undefined;
  const { base } = await unit.environment(command.name);
  const settings = [config.terraform, config.generate, config.iam, config.remoteState?.backend, [...(config.remoteState?.config ?? [])].map(([name, value]) => [name, toJson(value)])];
  // The account or project that TF reaches often comes from the environment alone.
  const variables = Object.entries(base).filter(([name]) => /^TF_(?!LOG)|^(AWS_(PROFILE|(DEFAULT_)?REGION)|ARM_SUBSCRIPTION_ID|GOOGLE_PROJECT)$/.test(name));
  const paths = [
    ...unit.modules.flatMap(({ dir, files }) => [dir, ...files.flatMap(({ text }) => pathsOutside(text).map((path) => resolve(dir, path)))]),
    ...varFilesOf({ dir: workingDir, command, env: base }),
    ...values.flatMap(namedFiles),
  ];
  const planFiles = flagValues(command.args, 'out').map((name) => resolve(workingDir, name));
  return digestOf(
    session.binaries.release(binary, config.dir),
    JSON.stringify(settings, (key, value: unknown) => (key === 'range' || key === 'sourceRange' ? undefined : value)),
    JSON.stringify([withoutFlags(command.args, presentationFlags), variables.sort(), [...unit.inputs.keys()]]),
    ...values.map((value) => toJson(value)),
    ...describeFiles(paths, new Set(planFiles)),
  );
}

/** The paths above its own folder that a module names, such as "${path.module}/../policy.json". */
function pathsOutside(text: string): string[] {
  const found = text.includes('..') ? [...text.matchAll(/"(?:\$\{path\.(?:module|root|cwd)\}\/)?(\.\.[\\/][^"$*]*)/g)] : [];
  return found.map(([, path]) => path!);
}

function namedFiles(value: Value): string[] {
  if (isSequence(value)) return value.items.flatMap(namedFiles);
  if (isMapping(value)) return [...value.entries.values()].flatMap(namedFiles);
  return value.kind === 'string' && value.value.length < 250 && isAbsolute(value.value) && !value.value.includes('\0') && isReadableFile(value.value) ? [value.value] : [];
}

function isReadableFile(path: string): boolean {
  try {
    return isFile(path);
  } catch {
    return false;
  }
}

function describeFiles(roots: readonly string[], ignored: ReadonlySet<string>): (string | Buffer)[] {
  const parts: (string | Buffer)[] = [];
  const folders = new Set<string>();
  const paths = new Set(roots);
  for (const path of paths) {
    const stats = statIfExists(path);
    if (stats?.isFile()) parts.push(path, stats.size > largestHashedFile ? `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : readFileSync(path));
    if (!stats?.isDirectory() || folders.has(`${stats.dev}:${stats.ino}`)) continue;
    folders.add(`${stats.dev}:${stats.ino}`);
    for (const name of readdirSync(path).sort()) {
      const isByProduct = toolFolders.has(name) || isStatePath(name) || /tfplan|\.tfo\.json$|^\.terragrunt-|^\.tfo-|\.lock\.info$/.test(name);
      if (!isByProduct && !ignored.has(join(path, name))) paths.add(join(path, name));
    }
  }
  return parts;
}
