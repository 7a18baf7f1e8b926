// Which deployment of the units a run is about: a context, and an edition of it.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { NULL, objectValue, stringValue, type MappingValue, type Value } from '../../hcl/index.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { relativePosix } from '../../host/paths.js';
import { remembered } from '../../host/remembered.js';
import { checkName, contextFileName, findContextsDir, listContexts, readContext, settingAt, sharedContext } from './contexts.js';

export const defaultEdition = 'default';

export interface InstanceChoice {
  readonly context?: string | undefined;
  readonly edition?: string | undefined;
}

export interface UnitContext {
  readonly name: string;
  readonly contextsDir: string;
  /** The whole of context.json. */
  readonly settings: MappingValue;
  readonly environment: string;
}

/** One unit in one instance. */
export interface UnitInstance {
  readonly dir: string;
  readonly context: UnitContext | undefined;
  readonly edition: string;
  readonly product: string;
  /** Its path from beside the contexts (or from `units` there), else from the repository's root. */
  readonly unitName: string;
}

export class Instance {
  readonly context: string | undefined;
  readonly edition: string;
  readonly #contextsDirs = new Map<string, string | undefined>();
  readonly #settings = new Map<string, MappingValue>();

  constructor(choice: InstanceChoice, private readonly env: Environment) {
    this.context = choice.context || undefined;
    this.edition = choice.edition || defaultEdition;
    if (this.context !== undefined) checkName('context', this.context);
    checkName('edition', this.edition);
  }

  /** Neither flag was given, so units run as Terragrunt would run them. */
  get isPlain(): boolean {
    return this.context === undefined && this.edition === defaultEdition;
  }

  with(choice: InstanceChoice): Instance {
    return new Instance({ context: this.context, edition: this.edition, ...choice }, this.env);
  }

  of(unitDir: string): UnitInstance {
    const contextsDir = this.#contextsDir(unitDir);
    const base = contextsDir ? dirname(contextsDir) : repositoryOf(unitDir);
    const context = this.#context(unitDir, contextsDir);
    const projectDir = basename(base) === 'tf' ? dirname(base) : base;
    const product = this.env['TFT_PRODUCT_NAME'] || settingAt(context?.settings, 'metadata', 'product') || (contextsDir ? basename(projectDir) : '');
    return { dir: unitDir, context, edition: this.edition, product, unitName: relativePosix(base, unitDir).replace(/^units\//, '') };
  }

  /** The files of this context, or of every context if none is chosen, that bear on the unit. They need not exist. */
  filesOf(unitDir: string): string[] {
    const contextsDir = this.#contextsDir(unitDir);
    if (contextsDir === undefined) return [];
    const { unitName } = this.of(unitDir);
    const names = this.context === undefined ? listContexts(contextsDir) : [this.context];
    return names.flatMap((name) => [join(contextsDir, name, contextFileName), ...varFileCandidates(contextsDir, name, unitName).flat()]);
  }

  #contextsDir(unitDir: string): string | undefined {
    return remembered(this.#contextsDirs, unitDir, () => findContextsDir(unitDir));
  }

  #context(unitDir: string, contextsDir: string | undefined): UnitContext | undefined {
    const name = this.context;
    if (name === undefined) return undefined;
    if (contextsDir === undefined) throw new TfoError(`There is no contexts folder in or above ${unitDir}. Create one with "tfo context new ${name}".`);
    const settings = remembered(this.#settings, contextsDir, () => readContext(contextsDir, name));
    return { name, contextsDir, settings, environment: settingAt(settings, 'metadata', 'environment') ?? name };
  }
}

/** `context`, `edition` and `handle`, as a config reads them. */
export function instanceVariables(instance: UnitInstance): Map<string, Value> {
  const { context, edition, product } = instance;
  const described = context && objectValue([
    ['environment', stringValue(context.environment)],
    ['name', stringValue(context.name)],
    ['product', stringValue(product)],
    ['settings', context.settings],
  ]);
  return new Map<string, Value>([['context', described ?? NULL], ['edition', stringValue(edition)], ['handle', stringValue(instanceHash(instance).slice(0, 8))]]);
}

/** As tf-tasks computes it, so that resources keep their names. */
export function instanceHash({ context, edition, product, unitName }: UnitInstance): string {
  const name = [product, context?.environment ?? '', unitName, edition].join('-').toLowerCase();
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(name).digest('hex');
}

/** For `all` and then for the context: the file named by the unit's path, or else the one named by its folder. */
export function varFileCandidates(contextsDir: string, context: string, unitName: string): string[][] {
  return [sharedContext, context].map((folder) => [...new Set([unitName, basename(unitName)])].map((name) => join(contextsDir, folder, `${name}.tfvars`)));
}

/** Outside git, the folder's parent. */
export function repositoryOf(dir: string): string {
  for (let folder = dir; dirname(folder) !== folder; folder = dirname(folder)) if (existsSync(join(folder, '.git'))) return folder;
  return dirname(dir);
}
