// --list and --list-all.
import { compareStrings } from '../../template/value.js';
import type { TaskContext } from '../context.js';
import { compileBody, compileHead, type CompiledHead } from '../evaluate/compile.js';
import { Evaluator } from '../evaluate/variables.js';
import { checkUpToDate } from '../execute/guards.js';
import { paint } from '../execute/output.js';

export interface ListOptions {
  /** Tasks without a description too. */
  readonly all: boolean;
  /** By default, tasks without a namespace come first. */
  readonly sort?: 'default' | 'alphanumeric' | 'none' | undefined;
}

export async function listTasks(context: TaskContext, options: ListOptions): Promise<CompiledHead[]> {
  const evaluator = new Evaluator(context);
  const tasks = [...context.taskfile.tasks.values()].filter((task) => !task.internal && (options.all || task.desc !== ''));
  const rank = (name: string): number => Number(options.sort !== 'alphanumeric' && name.includes(':'));
  if (options.sort !== 'none') tasks.sort((left, right) => rank(left.name) - rank(right.name) || compareStrings(left.name, right.name));
  const heads: CompiledHead[] = [];
  for (const task of tasks) {
    const call = { task, name: task.name, wildcards: [], vars: new Map() };
    heads.push(compileHead(context, evaluator, call, await evaluator.scopeOf(call, true)));
  }
  return heads;
}

/** Every name and alias, for completion scripts. */
export function formatNames(tasks: readonly CompiledHead[]): string {
  return tasks.flatMap((task) => [task.name, ...task.aliases]).map((name) => `${name.replace(/:+$/, '')}\n`).join('');
}

const gap = 6;

export function formatTable(tasks: readonly CompiledHead[], style: { readonly color: boolean }): string {
  const width = (text: string): number => Array.from(text).length;
  const descriptions = tasks.map(({ desc }) => desc.replaceAll('\n', ' '));
  const nameWidth = tasks.reduce((widest, { name }) => Math.max(widest, width(name)), 0);
  const lines = tasks.map(({ name, aliases }, index) => {
    const start = `${paint(style, 33, '*')} ${paint(style, 32, name)}:${' '.repeat(nameWidth - width(name) + gap + 1)}${descriptions[index]}`;
    if (aliases.length === 0) return start;
    // Aliases line up within each run of neighbours that have some.
    let [first, last] = [index, index];
    while (tasks[first - 1]?.aliases.length) first--;
    while (tasks[last + 1]?.aliases.length) last++;
    const padding = Math.max(...descriptions.slice(first, last + 1).map(width)) - width(descriptions[index]!) + gap;
    return start + ' '.repeat(padding) + paint(style, 36, `(aliases: ${aliases.join(', ')})`);
  });
  return `task: Available tasks for this project:\n${lines.join('\n')}\n`;
}

interface Namespace {
  readonly tasks: object[];
  namespaces?: Record<string, Namespace>;
}

export async function formatJsonList(
  context: TaskContext,
  tasks: readonly CompiledHead[],
  options: { status: boolean; nested: boolean },
  signal: AbortSignal,
): Promise<string> {
  const root: Namespace = { tasks: [] };
  for (const head of tasks) {
    const { title, name, desc, summary, aliases, location } = head;
    const full = options.status ? await compileBody(context.taskfile.tasks.get(name)!, head) : undefined;
    const upToDate = full && (await checkUpToDate(context, full, signal)).unchanged;
    let space = root;
    for (const part of options.nested ? name.split(':').slice(0, -1) : []) {
      space = (space.namespaces ??= Object.create(null) as Record<string, Namespace>)[part] ??= { tasks: [] };
    }
    space.tasks.push({ name: title, task: name, desc, summary, aliases, up_to_date: upToDate, location });
  }
  return `${JSON.stringify({ ...root, location: context.taskfile.path }, undefined, 2)}\n`;
}
