// What a template can learn of its own configuration: .BoilerplateConfigVars, .BoilerplateConfigDeps and .This.
import { formatValue } from '../../template/format.js';
import { GoObject, toTemplateValue, type TemplateMap, type TemplateValue } from '../../template/value.js';
import type { Job } from '../job.js';
import type { BoilerplateConfig, Dependency, Variable } from './config.js';
import type { Site } from './renderer.js';

export function reflect(config: BoilerplateConfig, site: Site, { session, settings }: Job): TemplateMap {
  const options = {
    TemplateURL: site.url,
    TemplateUrl: site.url,
    TemplateFolder: site.templateDir,
    OutputFolder: site.outputDir,
    Vars: site.given,
    NonInteractive: !session.user,
    NoHooks: Boolean(settings.noHooks),
    NoShell: Boolean(settings.noShell),
    DisableDependencyPrompt: Boolean(session.noDependencyPrompt),
    OnMissingKey: settings.missingKey ?? 'error',
    OnMissingConfig: settings.missingConfig ?? 'exit',
  };
  const whole = {
    Variables: config.variables.map(reflectVariable),
    Dependencies: config.dependencies.map(reflectDependency),
    Partials: config.partials,
  };
  return toTemplateValue({
    BoilerplateConfigVars: new Map(config.variables.map((variable) => [variable.name, reflectVariable(variable)])),
    BoilerplateConfigDeps: new Map(config.dependencies.map((dependency) => [dependency.name, reflectDependency(dependency)])),
    This: {
      Config: new Struct('config.BoilerplateConfig', whole),
      Options: new Struct('options.BoilerplateOptions', options),
      CurrentDep: reflectDependency(undefined),
    },
  }) as TemplateMap;
}

function reflectVariable({ name, description, type, fallback, reference, options, order }: Variable): Struct {
  const fields = {
    Name: name,
    FullName: name,
    Description: description,
    Type: type,
    Default: fallback,
    Reference: reference,
    Options: options,
    Order: order,
  };
  return new Struct('variables.Variable', fields);
}

function reflectDependency(dependency: Dependency | undefined): Struct {
  const {
    name = '',
    url = '',
    outputFolder = '',
    skip = '',
    forEachReference = '',
    variables = [],
    varFiles = [],
    forEach = [],
    inherits = true,
  } = dependency ?? {};
  const places = {
    Name: name,
    TemplateURL: url,
    TemplateUrl: url,
    OutputFolder: outputFolder,
    Skip: skip,
    ForEach: forEach,
    ForEachReference: forEachReference,
  };
  return new Struct('variables.Dependency', {
    ...places,
    Variables: variables.map(reflectVariable),
    VarFiles: varFiles,
    DontInheritVariables: !inherits,
  });
}

class Struct extends GoObject {
  private readonly fields: TemplateMap;

  constructor(
    readonly typeName: string,
    fields: Readonly<Record<string, unknown>>,
  ) {
    super();
    this.fields = toTemplateValue(fields) as TemplateMap;
  }

  member(name: string): TemplateValue | undefined {
    return this.fields.get(name);
  }

  toString(): string {
    return `{${[...this.fields.values()].map(formatValue).join(' ')}}`;
  }

  override plain(): TemplateValue {
    return this.fields;
  }
}
