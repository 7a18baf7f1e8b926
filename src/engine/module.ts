// What tfo needs to know of a TF module's own files. It never evaluates them: that is TF's job.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  bodyAttributes, bodyContent, evaluate, fixedScope, isTrue, parseFile, parseTypeConstraint,
  type Attribute, type Block, type Body, type BodySchema, type Type, type Value,
} from '../hcl/index.js';
import { TfoError } from '../host/errors.js';
import { isDirectory, isFile } from '../host/files.js';
import { readTextFile } from '../host/text.js';

export interface ModuleFile {
  readonly name: string;
  readonly text: string;
  /** Undefined if it does not parse. TF will say why. */
  readonly body: Body | undefined;
  readonly blocks: readonly Block[];
}

export interface ModuleVariable {
  readonly name: string;
  /** Undefined if it declares none. */
  readonly type: Type | undefined;
  readonly sensitive: boolean;
  readonly required: boolean;
  /** `type`, `default`, `description` and `sensitive`, with those of override files applied. */
  readonly attributes: ReadonlyMap<string, Attribute>;
}

export interface ModuleCall {
  readonly name: string;
  /** Undefined unless it is a constant. */
  readonly source: string | undefined;
  readonly block: Block;
}

export interface ModuleBackend {
  /** "cloud" for a `cloud` block. */
  readonly type: string;
  readonly block: Block;
  /** Undefined unless every setting is a constant. */
  readonly config: ReadonlyMap<string, Value> | undefined;
}

export interface TfModule {
  readonly dir: string;
  /** Override files come last. */
  readonly files: readonly ModuleFile[];
  readonly blocks: readonly Block[];
  /** False if a file does not parse, so that something may be missing here. */
  readonly complete: boolean;
  readonly variables: ReadonlyMap<string, ModuleVariable>;
  readonly calls: readonly ModuleCall[];
  readonly backend: ModuleBackend | undefined;
}

const moduleSchema: BodySchema = {
  partial: true,
  blocks: { terraform: 0, variable: 1, locals: 0, output: 1, provider: 1, module: 1, resource: 2, data: 2, ephemeral: 2, import: 0, check: 1 },
};

// Many units share one module's text.
const parsedByText = new Map<string, Pick<ModuleFile, 'body' | 'blocks'>>();
const parsedFileLimit = 2000;

/** A missing folder is an empty module. */
export function readModule(dir: string): TfModule {
  const names = (isDirectory(dir) ? readdirSync(dir) : []).filter((name) => isModuleFileName(name) && isFile(join(dir, name)));
  names.sort((a, b) => Number(isOverride(a)) - Number(isOverride(b)) || (a < b ? -1 : 1));
  return moduleOf(dir, names.map((name) => parseModuleFile(name, readTextFile(join(dir, name)))));
}

/** The module and the local modules that it calls at any depth, each once. */
export function readModuleTree(dir: string): TfModule[] {
  const modules = new Map([[dir, readModule(dir)]]);
  for (const module of modules.values()) {
    for (const { source } of module.calls) {
      const called = source !== undefined && /^\.\.?([\\/]|$)/.test(source) ? resolve(module.dir, source) : undefined;
      if (called !== undefined && !modules.has(called)) modules.set(called, readModule(called));
    }
  }
  return [...modules.values()];
}

export function localModuleDirs(dir: string): string[] {
  return readModuleTree(dir).map((module) => module.dir);
}

/** The local names of the providers that the module uses or declares, without the built-in one. */
export function providerNames(module: TfModule): string[] {
  const names = new Set(settingBlocks(module.blocks, { required_providers: 0 }).flatMap(({ body }) => [...attributesOf(body).keys()]));
  for (const { type, labels } of module.blocks) {
    if (type === 'provider') names.add(labels[0]!);
    if (type === 'resource' || type === 'data' || type === 'ephemeral') names.add(labels[0]!.split('_', 1)[0]!);
  }
  names.delete('terraform');
  return [...names].sort();
}

export function isModuleFileName(name: string): boolean {
  return /\.(tf|tofu)(\.json)?$/.test(name) && !name.startsWith('.');
}

export function parseModuleFile(name: string, text: string): ModuleFile {
  const key = `${name}\n${text}`;
  let parsed = parsedByText.get(key);
  if (!parsed) {
    parsed = orUndefined(() => {
      const body = parseFile(text, name);
      return { body, blocks: bodyContent(body, moduleSchema).blocks };
    }) ?? { body: undefined, blocks: [] };
    if (parsedByText.size >= parsedFileLimit) parsedByText.clear();
    parsedByText.set(key, parsed);
  }
  return { name, text, ...parsed };
}

export function moduleOf(dir: string, files: readonly ModuleFile[]): TfModule {
  const blocks = files.flatMap((file) => file.blocks);
  const calls = blocks
    .filter(({ type }) => type === 'module')
    .map((block) => ({ name: block.labels[0]!, source: constantString(attributesOf(block.body).get('source')), block }));
  return { dir, files, blocks, complete: files.every(({ body }) => body), variables: variablesOf(blocks), calls, backend: backendOf(blocks) };
}

/** A body's attributes, whatever blocks it has too. In JSON a nested block reads as an attribute. */
export function attributesOf(body: Body): ReadonlyMap<string, Attribute> {
  return body.kind === 'native' ? body.attributes : (orUndefined(() => bodyAttributes(body)) ?? new Map());
}

/** The attribute's value if it refers to nothing. */
export function constantValue(attribute: Attribute | undefined): Value | undefined {
  return attribute && orUndefined(() => evaluate(attribute.expression, fixedScope()));
}

/** The blocks of these types inside `terraform` blocks. */
export function settingBlocks(blocks: readonly Block[], types: Readonly<Record<string, number>>): Block[] {
  return blocks.flatMap(({ type, body }) => (type === 'terraform' ? (orUndefined(() => bodyContent(body, { partial: true, blocks: types }).blocks) ?? []) : []));
}

function variablesOf(blocks: readonly Block[]): Map<string, ModuleVariable> {
  const variables = new Map<string, ModuleVariable>();
  for (const { type, labels, body } of blocks) {
    if (type !== 'variable') continue;
    const name = labels[0]!;
    const attributes = new Map([...(variables.get(name)?.attributes ?? []), ...attributesOf(body)]);
    const [constraint, sensitive] = [attributes.get('type'), constantValue(attributes.get('sensitive'))];
    variables.set(name, {
      name,
      type: constraint && (orUndefined(() => parseTypeConstraint(constraint.expression)) ?? { kind: 'dynamic' }),
      sensitive: isTrue(sensitive),
      required: !attributes.has('default'),
      attributes,
    });
  }
  return variables;
}

function backendOf(blocks: readonly Block[]): ModuleBackend | undefined {
  const block = settingBlocks(blocks, { backend: 1, cloud: 0 }).at(-1);
  if (!block) return undefined;
  const settings = [...attributesOf(block.body)].map(([name, attribute]) => [name, constantValue(attribute)] as const);
  const constant = settings.every(([, value]) => value) && (block.body.kind === 'json' || block.body.blocks.length === 0);
  return { type: block.labels[0] ?? 'cloud', block, config: constant ? new Map(settings as [string, Value][]) : undefined };
}

function constantString(attribute: Attribute | undefined): string | undefined {
  const value = constantValue(attribute);
  return value?.kind === 'string' ? value.value : undefined;
}

function isOverride(name: string): boolean {
  return /(^|_)override\.(tf|tofu)(\.json)?$/.test(name);
}

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof TfoError) return undefined;
    throw error;
  }
}
