// Which old files other files point at. Such a file cannot simply turn its variables into inputs.
import { basename, dirname, join, resolve } from 'node:path';
import { isFile } from '../host/files.js';
import { isInside } from '../host/paths.js';
import { isConfigBlock } from './convert.js';
import { splitCalls } from './functions.js';
import type { Body, Node } from './hcl1-tree.js';

export interface OldConfig {
  readonly path: string;
  readonly file: Body;
}

/** The file that a config includes, where that can be told without running anything. */
export function includedBy({ path, file }: OldConfig): string | undefined {
  const [text] = textsUnder(file, 'include');
  const parts = splitCalls(text ?? '');
  const last = parts.at(-1);
  if (typeof last === 'object') return last.name === 'find_in_parent_folders' ? findAbove(dirname(path), last.args.slice(0, 1)) : undefined;
  const literal = text?.replace(/^\$\{\s*get_tfvars_dir\(\)\s*\}/, '.');
  return literal && !literal.includes('${') ? resolve(dirname(path), literal) : undefined;
}

/** The terraform.tfvars files that some config may pass to TF as a var file. In doubt, a file counts. */
export function passedAsVarFiles(configs: readonly OldConfig[], includes: ReadonlyMap<string, string | undefined>): Set<string> {
  const passed = new Set<string>();
  const parents = new Set(includes.values());
  for (const { path, file } of configs) {
    for (const text of textsUnder(file, 'terraform').filter((candidate) => /terraform\.tfvars|find_in_parent_folders\(\s*\)/.test(candidate))) {
      const target = text.replace(/^--?var-file=/, '').replaceAll(' ', '');
      const meansParent = target === '${get_parent_tfvars_dir()}/terraform.tfvars';
      const meansOwn = /^(\$\{get_tfvars_dir\(\)\}\/|\.\/)?terraform\.tfvars$/.test(target);
      for (const other of configs) {
        const isOwn = other.path === path || includes.get(other.path) === path;
        const isParent = other.path === (includes.get(path) ?? path) || (parents.has(other.path) && isInside(dirname(other.path), path));
        if (meansOwn ? isOwn : !meansParent || isParent) passed.add(other.path);
      }
    }
  }
  return new Set([...passed].filter((path) => basename(path) === 'terraform.tfvars'));
}

function findAbove(start: string, names: readonly string[]): string | undefined {
  for (let dir = start; dir !== dirname(dir); dir = dirname(dir)) {
    const found = (names.length > 0 ? names : ['.terragrunt', 'terraform.tfvars']).map((name) => join(dirname(dir), name)).find(isFile);
    if (found) return found;
  }
  return undefined;
}

function textsUnder(file: Body, block: string): string[] {
  const settings = file.items.filter(isConfigBlock).flatMap(({ value }) => value.items);
  return settings.filter(({ key }) => key.toLowerCase() === block).flatMap(({ value }) => textsIn(value));
}

function textsIn(node: Node): string[] {
  if (node.kind === 'literal') return [];
  return node.kind === 'text' || node.kind === 'heredoc' ? [node.value] : node.items.flatMap(({ value }) => textsIn(value));
}
