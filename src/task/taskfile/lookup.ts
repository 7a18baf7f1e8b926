import { compileRegexp } from '../../hcl/functions/go/regexp.js';
import { escapeRegExp } from '../../host/regexp.js';
import { didYouMean } from '../../host/suggest.js';
import { refuse } from '../errors.js';
import type { Task, Taskfile } from './model.js';

export interface FoundTask {
  readonly task: Task;
  /** What each `*` of its name or alias stood for. */
  readonly wildcards: readonly string[];
}

/** By name, then by alias, then by the first pattern that fits. */
export function findTask({ tasks }: Taskfile, name: string): FoundTask | undefined {
  const named = tasks.get(name);
  if (named) return { task: named, wildcards: [] };
  const aliased = [...tasks.values()].filter((task) => task.aliases.includes(name));
  if (aliased.length > 1) refuse('nameClash', `"${name}" is an alias of several tasks: ${aliased.map((task) => task.name).join(', ')}.`);
  if (aliased[0]) return { task: aliased[0], wildcards: [] };
  for (const task of tasks.values()) {
    for (const pattern of [task.name, ...task.aliases]) {
      const wildcards = pattern.includes('*') && matchWildcards(pattern, name);
      if (wildcards) return { task, wildcards };
    }
  }
  return undefined;
}

export function getTask(taskfile: Taskfile, name: string): FoundTask {
  const found = findTask(taskfile, name);
  if (found) return found;
  const known = [...taskfile.tasks.values()].flatMap((task) => (task.internal ? [] : [task.name, ...task.aliases]));
  return refuse('noSuchTask', `Task "${name}" does not exist.${didYouMean(name, known) || ' tfo task --list-all shows those that do.'}`);
}

function matchWildcards(pattern: string, name: string): string[] | undefined {
  const literals = pattern.split('*');
  if (!name.startsWith(literals[0]!)) return undefined;
  const matcher = compileRegexp(literals.map(escapeRegExp).join('(.*)')).matcher(name);
  return matcher.matches() ? literals.slice(1).map((_, index) => matcher.group(index + 1) ?? '') : undefined;
}
