import { TfoError } from '../../host/errors.js';
import { refuse } from '../errors.js';
import type { Folder, Include, Step, Task, Taskfile, Variables } from './model.js';

/** As in Task, an included file's `vars` and `env` become global, and win over the including file's. */
export function mergeInclude(parent: Taskfile, child: Taskfile, include: Include, dir: Folder): Taskfile {
  const { place, namespace } = include;
  if (child.version !== parent.version) {
    throw new TfoError(`${place}: ${child.path} has schema version ${child.version}, but this file has ${parent.version}.`);
  }
  if (child.dotenv.length > 0) throw new TfoError(`${place}: ${child.path} has a top-level dotenv, which only the main Taskfile may have.`);
  const joined = (own: Variables, added: Variables): Variables =>
    new Map([...own, ...[...added].map(([name, variable]) => [name, include.longForm ? { ...variable, dir } : variable] as const)]);
  const vars = joined(parent.vars, child.vars);
  const tasks = new Map(parent.tasks);
  for (const task of child.tasks.values()) {
    if (include.excludes.some((name) => name === task.name || (name.endsWith(':*') && task.name.startsWith(name.slice(0, -1))))) continue;
    const named = include.flatten ? task : withNamespace(task, include);
    if (tasks.has(named.name)) refuse('nameClash', `${place}: the include "${namespace}" brings a second task named "${named.name}".`);
    const standsForNamespace = task.name === 'default' && !include.flatten && !parent.tasks.has(namespace);
    tasks.set(named.name, {
      ...named,
      aliases: standsForNamespace ? [...named.aliases, namespace, ...include.aliases] : named.aliases,
      internal: task.internal || include.internal,
      silent: task.silent ?? (child.silent || undefined),
      useGitignore: task.useGitignore ?? child.useGitignore,
      included: include.longForm ? inclusionOf(task, include, dir, vars) : task.included,
    });
  }
  return { ...parent, vars, tasks, env: joined(parent.env, child.env), output: child.output ?? parent.output };
}

function inclusionOf({ included: inner }: Task, include: Include, dir: Folder, fileVars: Variables): Task['included'] {
  const innerDir = inner && { path: inner.dir.path, explicit: inner.dir.explicit || dir.explicit };
  return { dir: innerDir ?? dir, vars: new Map([...(inner?.vars ?? []), ...include.vars]), fileVars };
}

function withNamespace(task: Task, { namespace, aliases }: Include): Task {
  // A leading colon reaches out of one level of namespace.
  const qualify = (name: string, space = namespace): string => (name.startsWith(':') ? name.slice(1) : `${space}:${name}`);
  const qualifyCall = (step: Step): Step => (step.task === '' ? step : { ...step, task: qualify(step.task) });
  return {
    ...task,
    name: qualify(task.name),
    aliases: [
      ...task.aliases.map((alias) => qualify(alias)),
      ...aliases.flatMap((space) => [task.name, ...task.aliases].map((name) => qualify(name, space))),
    ],
    cmds: task.cmds.map(qualifyCall),
    deps: task.deps.map(qualifyCall),
  };
}
