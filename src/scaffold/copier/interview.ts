import { join } from 'node:path';
import { homeDir, type Environment } from '../../host/environment.js';
import { isFile } from '../../host/files.js';
import { registerSecret } from '../../host/secrets.js';
import { readTextFile } from '../../host/text.js';
import type { TemplateValue } from '../../template/value.js';
import { getItem } from '../jinja/operators.js';
import { loadYaml } from '../jinja/serialize.js';
import { fromAnswers, type Value } from '../jinja/value.js';
import type { Job } from '../job.js';
import { checkAnswer, InvalidAnswer, missingAnswers } from '../questions.js';
import type { CopierContext } from './context.js';
import { CopierQuestion } from './question.js';

/** Puts an answer to each question into the context. An update asks only the questions that have no valid answer yet. */
export async function interview(context: CopierContext, previous: ReadonlyMap<string, Value>, { session, answers, operation }: Job): Promise<void> {
  const given = new Map<string, Value>([...fromAnswers(answers.given), ...answers.texts]);
  context.set(Object.fromEntries(previous));
  context.give(given);
  const usual = readUserDefaults(session.env);
  const missing: string[] = [];

  async function answer(question: CopierQuestion, applies: boolean): Promise<Value> {
    const { name } = question;
    if (question.secret && typeof given.get(name) === 'string') registerSecret(given.get(name) as string);
    if (given.has(name)) return checkAnswer(name, () => question.accept(given.get(name)));
    const earlier = applies && previous.has(name) ? acceptEarlier(question, previous.get(name)) : undefined;
    if (earlier !== undefined && (operation === 'update' || !session.user || session.defaults)) return earlier;
    const fallback = earlier ?? getItem(usual, name) ?? question.rawDefault();
    if (applies && session.user && (!session.defaults || fallback === undefined)) return question.ask(session.user, fallback);
    if (fallback !== undefined) return checkAnswer(name, () => (applies && !question.secret ? question.accept(fallback) : question.cast(fallback)));
    if (applies) missing.push(name);
    return undefined;
  }

  try {
    for (const [name, spec] of context.config.questions) {
      const question = new CopierQuestion(name, spec, context);
      const applies = question.applies();
      const value = await answer(question, applies);
      context.set({ [name]: value });
      if (value !== undefined && (applies || question.secret)) answers.note(name, value as TemplateValue, question.secret);
    }
  } catch (error) {
    // A later question may have failed only for want of an earlier answer.
    if (missing.length === 0) throw error;
  }
  if (missing.length > 0) throw missingAnswers(missing);
}

/** Undefined if the question no longer takes it. */
function acceptEarlier(question: CopierQuestion, value: Value): Value {
  try {
    return question.accept(value);
  } catch (error) {
    if (error instanceof InvalidAnswer) return undefined;
    throw error;
  }
}

/** The `defaults` of Copier's own settings file. */
function readUserDefaults(env: Environment): Value {
  const folders: Record<string, string> = {
    darwin: join(homeDir(env), 'Library', 'Application Support'),
    win32: join(homeDir(env), 'AppData', 'Local'),
  };
  const path =
    env['COPIER_SETTINGS_PATH'] ||
    join(folders[process.platform] ?? (env['XDG_CONFIG_HOME'] || join(homeDir(env), '.config')), 'copier', 'settings.yml');
  return isFile(path) ? getItem(loadYaml(readTextFile(path), path), 'defaults') : undefined;
}
