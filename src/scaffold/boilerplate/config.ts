// boilerplate.yml, checked line by line.
import { join } from 'node:path';
import { satisfies } from '../../engine/version-constraint.js';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import type { TemplateValue } from '../../template/value.js';
import { YamlSource } from '../../template/yaml.js';
import { Fields } from './fields.js';
import type { Renderer } from './renderer.js';
import { parseValidation, type Validation } from './validations.js';

export const configName = 'boilerplate.yml';

/** The release of Boilerplate whose behaviour tfo follows. */
const boilerplateVersion = '0.16.0';

const variableTypes = ['string', 'int', 'float', 'bool', 'list', 'map', 'enum'] as const;

export interface Variable {
  readonly name: string;
  /** File and line. */
  readonly place: string;
  readonly description: string;
  readonly type: (typeof variableTypes)[number];
  readonly fallback: TemplateValue | undefined;
  readonly reference: string;
  readonly options: readonly string[];
  readonly order: number;
  readonly confirm: boolean;
  readonly validations: readonly Validation[];
}

export interface Dependency {
  readonly name: string;
  readonly place: string;
  readonly url: string;
  readonly outputFolder: string;
  readonly skip: string;
  readonly inherits: boolean;
  readonly variables: readonly Variable[];
  readonly varFiles: readonly string[];
  readonly forEach: readonly string[];
  readonly forEachReference: string;
}

export interface Hook {
  readonly command: string;
  readonly args: readonly string[];
  readonly env: readonly (readonly [name: string, value: string])[];
  readonly dir: string;
  readonly skip: string;
}

export interface BoilerplateConfig {
  readonly variables: readonly Variable[];
  readonly dependencies: readonly Dependency[];
  readonly hooks: { readonly before: readonly Hook[]; readonly after: readonly Hook[] };
  readonly partials: readonly string[];
  readonly skipFiles: readonly { readonly path: string; readonly notPath: string; readonly condition: string }[];
  readonly engines: readonly { readonly path: string; readonly engine: string }[];
}

export function readBoilerplateConfig(renderer: Renderer): BoilerplateConfig {
  const path = join(renderer.site.templateDir, configName);
  if (!isFile(path) && renderer.job.settings.missingConfig !== 'ignore') {
    throw new TfoError(`${renderer.site.url} has no ${configName} or copier.yml. To render its files anyway, pass --missing-config-action ignore.`);
  }
  const yaml = new YamlSource(isFile(path) ? readTextFile(path) : '', renderer.nameOf(path));
  const top = new Fields(yaml, yaml.root);
  const constraint = top.text('required_version');
  if (constraint && !top.attempt('required_version', () => satisfies(boilerplateVersion, constraint))) {
    top.fail('required_version', `the template needs Boilerplate ${constraint}, and tfo follows Boilerplate ${boilerplateVersion}`);
  }
  const names = new Set<string>();
  const hooks = top.map('hooks');
  return {
    variables: top.maps('variables').map(readVariable),
    dependencies: top.maps('dependencies').map((fields) => {
      const name = fields.required('name');
      if (names.has(name)) fields.fail('name', `there is already a dependency named ${name}`);
      names.add(name);
      return readDependency(fields);
    }),
    hooks: { before: hooks.maps('before').map(readHook), after: hooks.maps('after').map(readHook) },
    partials: top.texts('partials'),
    skipFiles: top.maps('skip_files').map((fields) => {
      if (Boolean(fields.text('path')) === Boolean(fields.text('not_path'))) fields.fail('path', 'give either path or not_path');
      return { path: fields.text('path'), notPath: fields.text('not_path'), condition: fields.text('if') || 'true' };
    }),
    engines: top
      .maps('engines')
      .map((fields) => ({ path: fields.required('path'), engine: fields.oneOf('template_engine', ['go-template', 'jsonnet']) })),
  };
}

function readVariable(fields: Fields): Variable {
  const type = fields.oneOf('type', variableTypes);
  const options = fields.texts('options');
  if ((type === 'enum') !== options.length > 0)
    fields.fail('options', type === 'enum' ? 'a variable of type enum needs options' : 'only a variable of type enum has options');
  // Old templates give their validations in one text, such as "[required length-2-4]".
  const rules = fields.texts('validations').flatMap((rule) => (rule.includes('(') ? rule : rule.split(/[\s,[\]]+/).filter(Boolean)));
  return {
    name: fields.required('name'),
    place: fields.place(),
    description: fields.text('description'),
    type,
    fallback: fields.value('default') ?? undefined,
    reference: fields.text('reference'),
    options,
    order: Number(fields.text('order')) || 0,
    confirm: fields.value('confirm') === true,
    validations: fields.attempt('validations', () => rules.map(parseValidation)),
  };
}

function readDependency(fields: Fields): Dependency {
  return {
    name: fields.required('name'),
    place: fields.place(),
    url: fields.required('template-url'),
    outputFolder: fields.required('output-folder'),
    skip: fields.text('skip'),
    inherits: fields.value('dont-inherit-variables') !== true,
    variables: fields.maps('variables').map(readVariable),
    varFiles: fields.texts('var_files'),
    forEach: fields.texts('for_each'),
    forEachReference: fields.text('for_each_reference'),
  };
}

function readHook(fields: Fields): Hook {
  const env = fields.map('env');
  const settings = env.keys().map((name) => [name, env.text(name)] as const);
  return { command: fields.required('command'), args: fields.texts('args'), env: settings, dir: fields.text('dir'), skip: fields.text('skip') };
}
