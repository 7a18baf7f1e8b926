import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import type { TemplateCommand } from '../commands.js';
import { dict, str, type Value } from '../jinja/value.js';
import type { CopierContext } from './context.js';
import { toBoolean } from './question.js';

/**
 * The command of a task or migration, or undefined if its `when` is false. Each of `extra`, such as `stage`, reaches
 * Jinja as `_stage` and the command as `$STAGE`.
 */
export function commandOf(
  task: Value,
  kind: 'task' | 'migration',
  context: CopierContext,
  extra: Readonly<Record<string, Value>>,
  usualWhen: Value = true,
): TemplateCommand | undefined {
  const fields = task instanceof Map ? task : dict({ command: task });
  const variables = Object.fromEntries(Object.entries(extra).map(([name, value]) => [`_${name}`, value]));
  const render = (text: Value): string => context.render(str(text), `_${kind}s`, variables);
  if (!toBoolean(render(fields.get('when') ?? usualWhen))) return undefined;
  const command = fields.get('command');
  if (command === undefined || command === null) throw new TfoError(`${context.config.file}: each ${kind} needs a command.`);
  return {
    kind,
    words: Array.isArray(command) ? command.map(render) : render(command),
    cwd: resolve(context.root, render(fields.get('working_directory') ?? '.')),
    env: Object.fromEntries(Object.entries(extra).map(([name, value]) => [name.toUpperCase(), str(value)])),
    home: context.config.dir,
  };
}
