import { join } from 'node:path';
import { redact } from '../../host/secrets.js';
import { describeVersion, type Fetched } from '../fetch.js';
import { fromAnswers, str, type Value } from '../jinja/value.js';
import type { Job, Rendered } from '../job.js';
import { portableSource, readCopierAnswers } from '../record.js';
import { listOf, readCopierConfig } from './config.js';
import { CopierContext } from './context.js';
import { renderFiles } from './files.js';
import { interview } from './interview.js';
import { commandOf } from './tasks.js';

export async function renderCopier(template: Fetched, job: Job): Promise<Rendered> {
  const { session, settings, answers, output, operation } = job;
  const config = readCopierConfig(template.dir);
  const context = new CopierContext(config, template, output.root, settings, session);
  const message = (moment: string): string =>
    redact(context.render(str(config.settings.get(`message_${moment}_${operation}`) ?? ''), `_message_${moment}_${operation}`).trim());
  const version = await describeVersion(template, session);
  const origin: [string, Value][] = [['_src_path', portableSource(template, output.root)]];
  if (version) origin.unshift(['_commit', version]);
  context.set({ ...Object.fromEntries(origin), _copier_operation: operation, _copier_answers: new Map(origin) });

  const onDisk = operation === 'copy' ? readCopierAnswers(output.root, context.locateAnswersFile(), session) : undefined;
  const greeting = message('before');
  if (greeting) session.log.info(greeting);
  await interview(context, fromAnswers(onDisk?.answers ?? answers.previous), job);

  const answersFile = context.locateAnswersFile();
  context.set({ _copier_phase: 'render', _copier_answers: new Map([...origin, ...fromAnswers(answers.remembered)]) });
  const leavesAlone = renderFiles(context, job);
  const answersPath = join(output.root, answersFile);
  const recordsItself = output.paths().includes(answersPath) && output.read(answersPath)!.includes('_src_path');

  context.set({ _copier_phase: 'tasks' });
  const tasks = settings.noHooks ? [] : listOf(config.settings.get('tasks'));
  // Everything is rendered before the first task runs.
  const commands = tasks.flatMap((task) => commandOf(task, 'task', context, { stage: 'task', copier_operation: operation }) ?? []);
  const farewell = message('after');
  for (const command of commands) await output.run(command);
  return { answersFile: recordsItself ? answersFile : undefined, leavesAlone, message: farewell };
}
