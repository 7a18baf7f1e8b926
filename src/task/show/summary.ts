// --summary: what a task would do, without running anything.
import { formatValue } from '../../template/format.js';
import { sortedEntries } from '../../template/value.js';
import type { TaskContext } from '../context.js';
import { compileBody, compileHead } from '../evaluate/compile.js';
import { mask, type Scope } from '../evaluate/scope.js';
import { Evaluator } from '../evaluate/variables.js';
import { getTask } from '../taskfile/lookup.js';
import type { Requirement, Variable } from '../taskfile/model.js';

const specialName = /^(TASK|CLI|ROOT)_|^(TASK|TASKFILE|TASKFILE_DIR|USER_WORKING_DIR|ALIAS|MATCH)$/;

export async function formatSummary(context: TaskContext, name: string): Promise<string> {
  const evaluator = new Evaluator(context);
  const call = { ...getTask(context.taskfile, name), name, vars: new Map() };
  const scope = await evaluator.scopeOf(call, true);
  const task = await compileBody(call.task, compileHead(context, evaluator, call, scope));
  const env = await evaluator.envEntriesOf(call.task, scope, task.dir);
  const vars = new Map((await evaluator.layersOf(call)).flatMap((layer) => [...layer]));
  const isOwn = (key: string): boolean => context.host.env[key] === undefined && !specialName.test(key);
  const varLines =
    [...vars].filter(([key]) => isOwn(key) && !env.has(key)).map(([key, variable]) => describe(key, variable, scope, scope.values.get(key)));
  const envLines = [...env].filter(([key]) => isOwn(key)).map(([key, variable]) => describe(key, variable, scope, scope.evaluate(variable)));
  return [
    `task: ${task.title}\n`,
    `${task.summary.replace(/\n$/, '') || task.desc || '(task does not have description or summary)'}\n`,
    section('vars', varLines),
    section('env', envLines),
    section('requires:\n  vars', task.requires.map(describeRequirement)),
    section('dependencies', task.deps.map((dep) => ` - ${dep.task}`)),
    section('aliases', task.aliases.map((alias) => ` - ${alias}`)),
    section('commands', task.cmds.map((step) => ` - ${step.cmd === '' ? `Task: ${step.task}` : step.shown}`)),
  ].filter(Boolean).join('\n');
}

function section(title: string, lines: readonly string[]): string {
  return lines.length > 0 ? `${title}:\n${lines.join('\n')}\n` : '';
}

function describe(name: string, variable: Variable, scope: Scope, value = scope.evaluate(variable)): string {
  if (variable.secret) return `  ${name}: ${mask}`;
  if (variable.kind === 'sh') return `  ${name}: sh: ${scope.renderMasked(variable.text, variable.place)}`;
  if (value instanceof Map) return `  ${name}: \n${sortedEntries(value).map(([key, item]) => `    ${key}: ${formatValue(item)}\n`).join('')}`;
  return `  ${name}: "${formatValue(value ?? '')}"`;
}

function describeRequirement({ name, allowed }: Requirement): string {
  if (!allowed) return `    - ${name}`;
  const values = 'text' in allowed ? [`ref: ${allowed.text}`] : (allowed.value as string[]).map((value) => `- ${value}`);
  return `    - ${name}:\n        enum:\n${values.map((value) => `          ${value}`).join('\n')}`;
}
