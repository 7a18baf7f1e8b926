import { createHash } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import { relativePosix } from '../../host/paths.js';
import { decodeSource } from '../../host/text.js';
import type { TemplateFunctions } from '../../template/function.js';
import { refuse, refusing } from '../errors.js';
import { Scope } from '../evaluate/scope.js';
import { expandPath } from '../shell/words.js';
import { decodeTaskfile } from './decode.js';
import { taskfileAt } from './find.js';
import { mergeInclude } from './merge.js';
import type { Include, Taskfile, Variables } from './model.js';

export interface LoadOptions {
  readonly env: Environment;
  readonly functions: TemplateFunctions;
  /** Errors spell paths from here. */
  readonly workingDir: string;
  /** The first file's content, when it comes from standard input. */
  readonly content?: Buffer | undefined;
}

const mostTasks = 100_000;

/** A Taskfile with all that it includes merged into it. */
export function loadTaskfile(rootPath: string, options: LoadOptions): Taskfile {
  const loaded = new Map<string, Taskfile>();

  const load = (path: string, bytes: Buffer, chain: readonly string[]): Taskfile => {
    const name = relativePosix(options.workingDir, path);
    if (bytes.length > limits.fileBytes) refuse('invalidTaskfile', `${name} is larger than ${limits.fileBytes} bytes, which is the limit.`);
    const own = decodeTaskfile(refusing('invalidTaskfile', () => decodeSource(bytes, name)), path, name);
    const scope = includeScope(own.vars, options);
    return own.includes.reduce((merged, include) => {
      const locate = (text: string): string => resolve(dirname(path), expandPath(scope.render(text, include.place), options.env));
      const child = loadIncluded(include, locate, chain);
      const result = child ? mergeInclude(merged, child, include, { path: locate(include.dir), explicit: include.dir !== '' }) : merged;
      if (result.tasks.size > mostTasks) {
        refuse('invalidTaskfile', `${include.place}: the includes give more than ${mostTasks} tasks, which is the limit.`);
      }
      return result;
    }, own);
  };

  const loadIncluded = (include: Include, locate: (text: string) => string, chain: readonly string[]): Taskfile | undefined => {
    const { place } = include;
    if (/^(\w+:\/\/|git@)/.test(include.taskfile)) throw new TfoError(`${place}: remote Taskfiles are not supported; include a local copy.`);
    const path = taskfileAt(locate(include.taskfile));
    if (path === undefined) {
      return include.optional ? undefined : refuse('noTaskfile', `${place}: there is no Taskfile at ${locate(include.taskfile)}.`);
    }
    const longer = [...chain, realpathSync(path)];
    if (chain.includes(longer.at(-1)!)) {
      refuse('includeCycle', `${place}: Taskfiles include one another: ${longer.map((file) => relativePosix(options.workingDir, file)).join(' -> ')}.`);
    }
    if (chain.length > limits.includeDepth) {
      refuse('includeCycle', `${place}: includes go more than ${limits.includeDepth} deep, which is the limit.`);
    }
    const bytes = readFileSync(path);
    const checksum = include.checksum && createHash('sha256').update(bytes).digest('hex');
    if (checksum !== include.checksum) refuse('wrongChecksum', `${place}: the checksum of ${path} is ${checksum}, not ${include.checksum}.`);
    if (!loaded.has(path)) loaded.set(path, load(path, bytes, longer));
    return loaded.get(path);
  };

  return options.content ? load(rootPath, options.content, []) : load(rootPath, readFileSync(rootPath), [realpathSync(rootPath)]);
}

/** An include's paths see the environment and the including file's variables; no command is run for them. */
function includeScope(vars: Variables, { env, functions }: LoadOptions): Scope {
  const scope = Scope.ofEnvironment(env, functions);
  const lenient = scope.lenient();
  for (const [name, variable] of vars) if (variable.kind !== 'sh') scope.set(name, lenient.evaluate(variable));
  return scope;
}
