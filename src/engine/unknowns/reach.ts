// Finds the root module's variables behind the places where TF cannot work with an unknown.
import { dirname, join, resolve } from 'node:path';
import { positionAt, references, type Block, type Body, type Expression } from '../../hcl/index.js';
import { readIfExists } from '../../host/files.js';
import { attributesOf, readModule, type TfModule } from '../module.js';

interface Installed {
  /** The names of the calls that lead to it, joined by dots; "" for the root. */
  readonly key: string;
  readonly module: TfModule;
}

export class ModuleReach {
  readonly #installed: readonly Installed[];

  constructor(private readonly root: TfModule, dataDir: string) {
    const called = installedModules(dataDir).filter(({ Key }) => Key !== '');
    this.#installed = [{ key: '', module: root }, ...called.map(({ Key, Dir }) => ({ key: Key, module: readModule(resolve(root.dir, Dir)) }))];
  }

  /** The root module and every one that it calls, local or downloaded. */
  get modules(): TfModule[] {
    return this.#installed.map(({ module }) => module);
  }

  /** TF does not refuse an unknown here: a provider would quietly take a default, such as another region or cluster. */
  behindSettings(): Set<string> {
    return this.#behind(false, ({ blocks }) =>
      blocks.flatMap(({ type, body }) => {
        if (type === 'provider' || type === 'terraform') return expressionsIn(body);
        return type === 'module' ? ['source', 'version'].flatMap((name) => attributesOf(body).get(name)?.expression ?? []) : [];
      }),
    );
  }

  /** The variables behind the lines that TF's errors point at. */
  behindErrors(diagnostics: string): Set<string> {
    const places = errorsIn(diagnostics).flatMap((text) => [...text.matchAll(/^\s+on (\S.*?) line (\d+)/gm)]);
    return this.#behind(true, (module) =>
      places.flatMap(([, name, line]) => {
        const path = resolve(this.root.dir, name!);
        const file = dirname(path) === module.dir ? module.files.find((candidate) => join(module.dir, candidate.name) === path) : undefined;
        return (file?.blocks ?? []).flatMap((block) => expressionsAt(block, Number(line)));
      }),
    );
  }

  #behind(throughResources: boolean, start: (module: TfModule) => Expression[]): Set<string> {
    const inRoot = (installed: Installed, expressions: Expression[]): string[] => {
      const names = variablesBehind(installed.module, expressions, throughResources);
      if (installed.key === '' || names.length === 0) return names;
      const steps = installed.key.split('.');
      const parent = this.#installed.find(({ key }) => key === steps.slice(0, -1).join('.'));
      const calls = parent?.module.calls.filter(({ name }) => name === steps.at(-1)) ?? [];
      const given = calls.flatMap(({ block }) => [...names, 'for_each'].flatMap((name) => attributesOf(block.body).get(name)?.expression ?? []));
      return parent ? inRoot(parent, given) : [];
    };
    return new Set(this.#installed.flatMap((installed) => inRoot(installed, start(installed.module))));
  }
}

/** Whether a failed plan has errors that known values may cure, and whether it has some that they seem not to. */
export function blameFor(diagnostics: string): { unknowns: boolean; others: boolean } {
  const phrases = /cannot be determined|known (only )?(after|until|at plan)|not (yet )?known|must be known|unknown value|value is unknown|static context/i;
  const mentionsUnknown = (text: string): boolean => phrases.test(text.replace(/\s+/g, ' '));
  const errors = errorsIn(diagnostics);
  // Any error quotes its source and lists the values in it, unknown ones too.
  return { unknowns: errors.some(mentionsUnknown), others: errors.some((text) => !mentionsUnknown(text.replace(/^\s*(│|\d+:).*/gm, ''))) };
}

function errorsIn(diagnostics: string): string[] {
  const fromJson = diagnostics.split('\n').filter((line) => line.startsWith('{"@level":"error"')).flatMap(errorFromJson);
  return [...fromJson, ...diagnostics.split(/^(?=(?:Error|Warning): )/m).filter((text) => text.startsWith('Error'))];
}

/** A line of `plan -json`, worded as it would be without that flag. */
function errorFromJson(line: string): string[] {
  try {
    const { diagnostic } = JSON.parse(line) as { diagnostic?: { summary: string; detail: string; range?: { filename: string; start: { line: number } } } };
    const place = diagnostic?.range ? `  on ${diagnostic.range.filename} line ${diagnostic.range.start.line}` : '';
    return diagnostic ? [`Error: ${diagnostic.summary}\n${place}\n${diagnostic.detail}`] : [];
  } catch {
    return [];
  }
}

/** Every attribute's expression, in nested blocks too. */
export function expressionsIn(body: Body): Expression[] {
  if (body.kind === 'json') return [body.content];
  return [...[...body.attributes.values()].map(({ expression }) => expression), ...body.blocks.flatMap((block) => expressionsIn(block.body))];
}

function expressionsAt(block: Block, line: number): Expression[] {
  const lineOf = (offset: number): number => positionAt(block.file, offset).line;
  if (line < lineOf(block.start) || line > lineOf(block.body.end)) return [];
  const all = expressionsIn(block.body);
  const onLine = all.filter(({ start, end }) => lineOf(start) <= line && line <= lineOf(end));
  return onLine.length > 0 ? onLine : all;
}

function variablesBehind({ blocks }: TfModule, start: readonly Expression[], throughResources: boolean): string[] {
  const variables = new Set<string>();
  const reached = new Set(start);
  for (const expression of reached) {
    for (const { path: [root, first, second] } of references(expression)) {
      if (root === 'var' && first !== undefined) variables.add(first);
      for (const { type, labels, body } of blocks) {
        const local = root === 'local' && type === 'locals' && first !== undefined ? attributesOf(body).get(first) : undefined;
        if (local) reached.add(local.expression);
        const isRead = (type === 'data' || type === 'ephemeral') && root === type && labels[0] === first && labels[1] === second;
        const isManaged = (type === 'module' && root === type && labels[0] === first) || (type === 'resource' && labels[0] === root && labels[1] === first);
        if (isRead || (isManaged && throughResources)) for (const inner of expressionsIn(body)) reached.add(inner);
      }
    }
  }
  return [...variables];
}

function installedModules(dataDir: string): { Key: string; Dir: string }[] {
  try {
    return (JSON.parse(readIfExists(join(dataDir, 'modules', 'modules.json'))?.toString() ?? '{}') as { Modules?: { Key: string; Dir: string }[] }).Modules ?? [];
  } catch {
    // A killed init left it; the next one writes it again.
    return [];
  }
}
