// Converts a repository from the format of Terragrunt before 0.19.
import { rmSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { bodyAttributes, parseNative } from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { isFile, writeFileAtomic } from '../host/files.js';
import { isLegacyConfig, legacyCandidates } from '../host/legacy-config.js';
import { isInside } from '../host/paths.js';
import { readTextFile } from '../host/text.js';
import { convertConfig, convertVariables, isConfigBlock } from './convert.js';
import { newConfigName } from './functions.js';
import { parseHcl1 } from './hcl1-parser.js';
import type { Body } from './hcl1-tree.js';
import { includedBy, passedAsVarFiles, type OldConfig } from './references.js';

export interface Migration {
  readonly changes: readonly Change[];
  /** What needs a look afterwards. */
  readonly notes: readonly string[];
  /** What must be put right first. With any, nothing may be written. */
  readonly problems: readonly string[];
}

export interface Change {
  readonly path: string;
  readonly before: string;
  /** The new config that is made from this file. */
  readonly config?: { readonly path: string; readonly text: string };
  /** What stays at `path`; without it the file is removed. */
  readonly variables?: string | undefined;
}

/** Works out the changes for the files in and below `root`, and writes nothing. */
export function planMigration(root: string): Migration {
  const [changes, notes, problems]: [Change[], string[], string[]] = [[], [], []];
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof TfoError)) throw error;
      problems.push(error.message);
    }
  };

  const configs: OldConfig[] = [];
  const varFiles: string[] = [];
  for (const path of legacyCandidates(root)) {
    attempt(() => {
      const text = readTextFile(path);
      const file = isLegacyConfig(path) ? parseConfig(text, path) : undefined;
      if (file?.items.some(isConfigBlock)) configs.push({ path, file });
      else varFiles.push(path);
    });
  }

  const includes = new Map(configs.map((config) => [config.path, includedBy(config)]));
  const parents = new Set(includes.values());
  const passed = passedAsVarFiles(configs, includes);
  const targets = new Set<string>();
  for (const { path, file } of configs) {
    attempt(() => {
      const parent = includes.get(path);
      if (parent && !isInside(root, parent)) throw new TfoError(`${path} includes ${parent}. Run tfo migrate in a folder that holds both.`);
      // Inputs would be inherited by those who include the file, and would rank below var files that its variables used to beat.
      const keepsVariables = basename(path) !== 'terraform.tfvars' || parents.has(path) || passed.has(path);
      const config = { path: newConfigName(path), text: convertConfig(file, !keepsVariables, { path, note: (message) => notes.push(message) }) };
      if (targets.has(config.path) || (isFile(config.path) && readTextFile(config.path) !== config.text)) {
        throw new TfoError(`${path} would replace ${config.path}. Remove the one that is not in use.`);
      }
      targets.add(config.path);
      const variables = keepsVariables ? convertVariables(file, path) : '';
      if (variables) notes.push(`${path}: its variables stay in this file, because as inputs they would reach other units or lose their rank.`);
      changes.push({ path, before: readTextFile(path), config, variables: variables || (passed.has(path) ? '' : undefined) });
    });
  }
  if (configs.length > 0) changes.push(...varFiles.flatMap((path) => moderniseVarFile(path, notes)));
  return { changes, notes, problems };
}

/** Every new file is in place before an old one goes, so a run that is cut short can be repeated. */
export function applyMigration({ changes }: Migration): void {
  for (const { path, config } of changes) if (config) writeFileAtomic(config.path, config.text, statSync(path).mode);
  // Parents go first: a repeated run then still sees who included them.
  for (const { path, variables } of changes.toSorted((a, b) => dirname(a.path).length - dirname(b.path).length)) {
    if (variables === undefined) rmSync(path);
    else writeFileAtomic(path, variables);
  }
}

/** A `.terragrunt` file holds the settings with no block around them. */
function parseConfig(text: string, path: string): Body {
  const file = parseHcl1(text, path);
  if (basename(path) !== '.terragrunt' || file.items.some(isConfigBlock)) return file;
  return { kind: 'body', closing: [], items: [{ key: 'terragrunt', value: file, above: [], beside: '', line: 1 }] };
}

/** A plain var file changes only if today's TF cannot read it. */
function moderniseVarFile(path: string, notes: string[]): Change[] {
  const before = readTextFile(path);
  try {
    bodyAttributes(parseNative(before, path));
    return [];
  } catch {
    try {
      return [{ path, before, variables: convertVariables(parseHcl1(before, path), path) }];
    } catch (error) {
      if (!(error instanceof TfoError)) throw error;
      notes.push(`${error.message} This var file is left as it is.`);
      return [];
    }
  }
}
