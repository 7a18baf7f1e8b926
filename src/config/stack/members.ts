// Which units and stacks a stack file declares, and where each goes.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { HostedScope } from '../../hcl/functions/host.js';
import {
  bodyContent, diagnosticError, formatRange, objectValue, parseFile, stringValue,
  type Block, type BodyContent, type BodySchema, type Namespace, type Scope,
} from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import { isInside } from '../../host/paths.js';
import { readTextFile } from '../../host/text.js';
import { autoincludeFileNames, stackFolderName } from './names.js';
import { flagSetting, textSetting } from './settings.js';

export interface StackMember {
  readonly kind: 'unit' | 'stack';
  readonly name: string;
  /** Absolute: where it is generated. */
  readonly dir: string;
  /** `no_dot_terragrunt_stack`. */
  readonly besideStackFile: boolean;
  readonly block: Block;
  readonly content: BodyContent;
}

export const memberBlocks: BodySchema = { blocks: { unit: 1, stack: 1 } };
const fileSchema: BodySchema = { blocks: { ...memberBlocks.blocks, locals: 0, include: 1 } };
const memberSchema: BodySchema = {
  required: ['source', 'path'],
  attributes: ['values', 'no_dot_terragrunt_stack', 'no_validation', 'update_source_with_cas', 'mutable'],
  blocks: { autoinclude: 0 },
};

/** The members of the file, of its includes and of the autoinclude file beside it, which replaces members by name. `scope` is the file's. */
export function stackMembers(path: string, scope: Scope): StackMember[] {
  const stackDir = dirname(path);
  const members = new Map<string, StackMember>();
  const add = (blocks: readonly Block[]): void => {
    const seen = new Map<string, Block>();
    const inner = withMemberPaths(scope, [...members.values()]);
    for (const block of blocks) {
      const key = `${block.type} "${block.labels[0]}"`;
      const first = seen.get(key);
      if (first) throw diagnosticError(`Duplicate ${block.type} name`, `Another ${key} is declared at ${formatRange(first)}.`, block);
      seen.set(key, block);
      members.set(key, decodeMember(block, stackDir, inner));
    }
  };
  const own = blocksOf(path, fileSchema).filter(({ type }) => type !== 'locals');
  add(own.flatMap((block) => (block.type === 'include' ? includedBlocks(block, stackDir, scope) : [block])));
  const autoinclude = join(stackDir, autoincludeFileNames.stack);
  if (isFile(autoinclude)) add(blocksOf(autoinclude, memberBlocks));
  return checkFolders([...members.values()]);
}

/** Adds `unit.<name>.path` and `stack.<name>.path`. */
export function withMemberPaths(scope: Scope, members: readonly StackMember[]): Scope & Partial<HostedScope> {
  const namespace = (kind: StackMember['kind']): Namespace => {
    const paths = new Map(members.filter((member) => member.kind === kind).map(({ name, dir }) => [name, objectValue([['path', stringValue(dir)]])]));
    return { kind: 'namespace', get: (name) => paths.get(name), names: () => paths.keys() };
  };
  const added = new Map([['unit', namespace('unit')], ['stack', namespace('stack')]]);
  return {
    functionHost: (scope as Partial<HostedScope>).functionHost,
    variable: (name, range) => added.get(name) ?? scope.variable(name, range),
    function: (name) => scope.function(name),
    variableNames: () => [...added.keys(), ...(scope.variableNames?.() ?? [])],
    functionNames: () => scope.functionNames?.() ?? [],
  };
}

function blocksOf(path: string, schema: BodySchema): readonly Block[] {
  return bodyContent(parseFile(readTextFile(path), path), schema).blocks;
}

function includedBlocks(include: Block, stackDir: string, scope: Scope): readonly Block[] {
  const attribute = bodyContent(include.body, { required: ['path'] }).attributes.get('path')!;
  const path = resolve(stackDir, textSetting(attribute, scope));
  if (!isFile(path)) throw diagnosticError('Included file not found', `There is no file ${path}.`, attribute.expression);
  return blocksOf(path, memberBlocks);
}

function decodeMember(block: Block, stackDir: string, scope: Scope): StackMember {
  const kind = block.type === 'unit' ? 'unit' : 'stack';
  const name = block.labels[0]!;
  if (name.trim() === '') throw diagnosticError(`Invalid ${kind} name`, 'The name must not be empty.', block);
  const content = bodyContent(block.body, memberSchema);
  const besideStackFile = flagSetting(content.attributes.get('no_dot_terragrunt_stack'), scope);
  const base = besideStackFile ? stackDir : join(stackDir, stackFolderName);
  const attribute = content.attributes.get('path')!;
  const path = textSetting(attribute, scope);
  const dir = resolve(base, path);
  const invalid = (problem: string): Error => diagnosticError('Invalid path', `The path of ${kind} "${name}" ${problem}.`, attribute.expression);
  if (isAbsolute(path) || !isInside(base, dir)) throw invalid(`must be relative and stay inside ${base}, but it is "${path}"`);
  if (kind === 'stack' && dir === stackDir) throw invalid('would replace the file that declares it');
  return { kind, name, dir, besideStackFile, block, content };
}

function checkFolders(members: StackMember[]): StackMember[] {
  const owners = new Map<string, StackMember>();
  for (const member of members) {
    const owner = owners.get(member.dir);
    const path = member.content.attributes.get('path');
    if (owner) throw diagnosticError('Duplicate path', `The ${owner.kind} "${owner.name}" is generated in ${member.dir} too.`, path);
    owners.set(member.dir, member);
  }
  return members;
}
