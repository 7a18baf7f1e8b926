// Contexts on disk: contexts/<name>/context.json, with var files beside it and in contexts/all.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fromJson, isMapping, ValueError, type MappingValue, type Value } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile } from '../../host/files.js';
import { didYouMean } from '../../host/suggest.js';
import { readTextFile } from '../../host/text.js';

export const sharedContext = 'all';
export const templateContext = 'template';
export const contextFileName = 'context.json';

/** The nearest folder of contexts, in `dir` or above it within the repository. */
export function findContextsDir(dir: string): string | undefined {
  const found = [join(dir, 'contexts'), join(dir, 'tf', 'contexts')].find((folder) => foldersWithSettings(folder).length > 0);
  return found ?? (existsSync(join(dir, '.git')) || dirname(dir) === dir ? undefined : findContextsDir(dirname(dir)));
}

export function listContexts(contextsDir: string): string[] {
  return foldersWithSettings(contextsDir).filter((name) => name !== sharedContext && name !== templateContext).sort();
}

export function readContext(contextsDir: string, name: string): MappingValue {
  const names = listContexts(contextsDir);
  if (!names.includes(name)) {
    throw new TfoError(`There is no context "${name}" in ${contextsDir}.${didYouMean(name, names) || ` Create it with "tfo context new ${name}".`}`);
  }
  const path = join(contextsDir, name, contextFileName);
  try {
    const settings = fromJson(readTextFile(path));
    if (isMapping(settings)) return settings;
    throw new ValueError('a JSON object is required');
  } catch (error) {
    throw error instanceof ValueError ? new TfoError(`${path}: ${error.message}.`) : error;
  }
}

/** The text at this path of a context's settings; undefined if it is missing or empty. */
export function settingAt(settings: Value | undefined, ...path: string[]): string | undefined {
  const value = sectionAt(settings, ...path);
  return value?.kind === 'string' && value.value !== '' ? value.value : undefined;
}

export function sectionAt(settings: Value | undefined, ...path: string[]): Value | undefined {
  return path.reduce((value, key) => (value && isMapping(value) ? value.entries.get(key) : undefined), settings);
}

/** Names become folders and workspaces, and two underscores join a context's to an edition's. */
export function checkName(kind: 'context' | 'edition', name: string): void {
  if (/^[A-Za-z0-9][\w.-]*$/.test(name) && !name.includes('__')) return;
  throw new TfoError(`"${name}" cannot name ${kind === 'edition' ? 'an' : 'a'} ${kind}: use letters, digits, "-", "." and single "_", starting with a letter or digit.`);
}

function foldersWithSettings(contextsDir: string): string[] {
  return isDirectory(contextsDir) ? readdirSync(contextsDir).filter((name) => isFile(join(contextsDir, name, contextFileName))) : [];
}
