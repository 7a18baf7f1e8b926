// The variables and functions that the expressions of one file see.
import { join } from 'node:path';
import {
  diagnosticError,
  stringValue,
  type Attribute,
  type HclFunction,
  type Namespace,
  type SourceRange,
  type Value,
} from '../hcl/index.js';
import type { FileAccess, FunctionHost, HostedScope } from '../hcl/functions/index.js';
import { homeDir } from '../host/environment.js';
import { VARIES_BY_RUN, VARIES_BY_UNIT } from './cells.js';
import { exposedConfig } from './config-value.js';
import { featureVariable } from './features.js';
import { configFunction, configFunctionNames } from './functions/index.js';
import { includeLocations } from './functions/locations.js';
import type { Layer } from './layer.js';
import { dependencyVariable } from './outputs.js';
import { readValuesFile } from './read-config.js';
import type { Unit } from './unit.js';
import { valuesFileName } from './stack/names.js';

export class LayerScope implements HostedScope, FunctionHost {
  /** `forInclude`: the expression stands in an `include` block, so the file's includes are not known yet. */
  constructor(
    readonly layer: Layer,
    readonly forInclude: boolean,
  ) {}

  variable(name: string, range: SourceRange): Value | Namespace | undefined {
    const { layer } = this;
    if (name === 'local') return localVariable(layer);
    if (name === 'values') return valuesVariable(layer);
    layer.evaluation.varies(VARIES_BY_UNIT);
    if (name === 'dependency') return dependencyVariable(layer);
    if (name === 'include') return includeVariable(this);
    if (name === 'global') return globalVariable(layer.unit);
    layer.evaluation.varies(VARIES_BY_RUN);
    return name === 'feature' ? featureVariable(layer, range) : layer.evaluation.variables.get(name);
  }

  function(name: string): HclFunction | undefined {
    return configFunction(name, this.layer.evaluation);
  }

  variableNames(): Iterable<string> {
    return ['local', 'global', 'dependency', 'include', 'feature', ...this.layer.evaluation.variables.keys()];
  }

  functionNames(): Iterable<string> {
    return configFunctionNames();
  }

  get functionHost(): FunctionHost {
    return this;
  }

  baseDir(): string {
    return this.layer.file.dir;
  }

  currentDir(): string {
    return process.cwd();
  }

  homeDir(): string {
    this.impure();
    return homeDir(this.layer.evaluation.env);
  }

  record(access: FileAccess): void {
    const { evaluation } = this.layer;
    if (access.kind === 'glob') evaluation.record({ kind: 'glob', path: access.dir, pattern: access.pattern });
    else evaluation.record({ kind: access.kind === 'read' ? 'file' : 'probe', path: access.path });
  }

  impure(): void {
    this.layer.evaluation.varies(VARIES_BY_RUN);
  }
}

export function localVariable(layer: Layer): Namespace {
  return { kind: 'namespace', get: (name) => layer.local(name), names: () => layer.locals.keys() };
}

/** The definition of each global that wins: the strongest file's. */
export function globalsOf(unit: Unit): ReadonlyMap<string, { layer: Layer; attribute: Attribute }> {
  return unit.remember(
    'globals',
    () => {
      const globals = new Map<string, { layer: Layer; attribute: Attribute }>();
      for (const layer of unit.layers())
        for (const [name, attribute] of layer.file.definitions('globals')) globals.set(name, { layer, attribute });
      return globals;
    },
    'the globals',
  );
}

export function globalVariable(unit: Unit): Namespace {
  const globals = globalsOf(unit);
  const get = (name: string): Value | undefined => globals.get(name)?.layer.value(globals.get(name)!.attribute, 'global');
  return { kind: 'namespace', get, names: () => globals.keys() };
}

/** As in Terragrunt, a file sees the values file in its own folder. */
function valuesVariable({ evaluation, file }: Layer): Value | undefined {
  const path = join(file.dir, valuesFileName);
  const exists = path !== file.path && evaluation.workspace.disk.kind(path) === 'file';
  evaluation.record({ kind: exists ? 'config' : 'probe', path });
  return exists ? readValuesFile(evaluation, path) : undefined;
}

function includeVariable(scope: LayerScope): Namespace {
  const includes = scope.forInclude ? [] : scope.layer.includes();
  const exposed = includes.filter((include) => include.expose);
  // A lone bare include is `include` itself.
  const bare = includes.length === 1 && exposed[0]?.label === '' ? exposedConfig(exposed[0].layer) : undefined;
  return {
    kind: 'namespace',
    names: () => bare?.names() ?? exposed.map(({ label }) => label),
    get(name, range) {
      const labelled = includes.findLast(({ label }) => label === name);
      if (labelled) return labelled.expose ? exposedConfig(labelled.layer) : notExposed(name, range);
      const location = includeLocations.get(name);
      return location ? stringValue(location(scope)) : bare?.get(name, range);
    },
  };
}

function notExposed(label: string, range: SourceRange): never {
  throw diagnosticError('Include is not exposed', `To read include.${label}, set expose = true in its include block.`, range);
}
