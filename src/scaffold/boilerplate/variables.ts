import { TfoError } from '../../host/errors.js';
import { TemplateError } from '../../template/errors.js';
import { formatJson } from '../../template/json.js';
import type { TemplateMap, TemplateValue } from '../../template/value.js';
import { askChoice, askText, checkAnswer, missingAnswers } from '../questions.js';
import type { User } from '../session.js';
import type { Variable } from './config.js';
import type { Renderer } from './renderer.js';
import { acceptValue, valueOfText } from './values.js';

/** Boilerplate marks no variable as secret, so the name has to tell. */
export function isSecret(name: string, value: TemplateValue): boolean {
  return /(password|passphrase|secret|token|(private|secret|access|api)[-_]?key|credentials?)$/i.test(name) && typeof value !== 'boolean';
}

/**
 * Gives every declared variable a value, renders the templates inside values, and checks types. `fixed` holds values that
 * are never rendered. An answer typed in is remembered under `prefix`.
 */
export async function resolveVariables(
  declared: readonly Variable[],
  given: TemplateMap,
  fixed: TemplateMap,
  prefix: string,
  renderer: Renderer,
): Promise<TemplateMap> {
  const { session, answers, operation } = renderer.job;
  const values = new Map(given);
  const missing: string[] = [];

  async function gather(variable: Variable): Promise<TemplateValue | undefined> {
    const { name, fallback, confirm } = variable;
    const fromEnv = session.env[`BOILERPLATE_VAR_${name}`];
    const key = `${prefix}${name} (asked)`;
    let answer = answers.previous.get(key);
    if (answer === undefined && fallback === undefined && fromEnv !== undefined) return valueOfText(fromEnv);
    if (answer === undefined && session.user && (fallback === undefined || (confirm && !session.defaults && operation === 'copy')))
      answer = await ask(variable, session.user);
    if (answer === undefined) return fallback;
    answers.note(key, answer, isSecret(name, answer));
    return answer;
  }

  async function resolve(variable: Variable, chain: readonly string[]): Promise<void> {
    const { name, reference } = variable;
    if (values.has(name) || fixed.has(name) || missing.includes(name)) return;
    if (chain.includes(name)) throw new TfoError(`${variable.place}: these variables refer to one another: ${[...chain, name].join(' → ')}.`);
    const referred = declared.find((other) => other.name === reference);
    if (referred) await resolve(referred, [...chain, name]);
    else if (reference && !values.has(reference) && !fixed.has(reference))
      throw new TfoError(`${variable.place}: ${name} refers to ${reference}, which is not a variable.`);
    const value = reference ? (fixed.get(reference) ?? values.get(reference)) : await gather(variable);
    if (value !== undefined) values.set(name, value);
    else if (!reference) missing.push(name);
  }

  for (const variable of declared.toSorted((a, b) => a.order - b.order)) await resolve(variable, []);
  if (missing.length > 0) throw missingAnswers(missing);
  const rendered = await renderValues(values, fixed, renderer);
  for (const variable of declared) {
    const value = rendered.get(variable.name)!;
    if (!fixed.has(variable.name))
      rendered.set(
        variable.name,
        checkAnswer(variable.name, () => acceptValue(variable, value)),
      );
  }
  return rendered;
}

/** Values may use one another in any order, so those that fail are tried again while others still succeed. */
async function renderValues(values: TemplateMap, fixed: TemplateMap, renderer: Renderer): Promise<TemplateMap> {
  const done = new Map(fixed);
  const waiting = new Map([...values].filter(([name]) => !fixed.has(name)));
  while (waiting.size > 0) {
    const faults: TemplateError[] = [];
    const before = waiting.size;
    for (const [name, value] of waiting) {
      try {
        done.set(name, await renderDeep(value, (text) => renderer.text(text, name, done, 'error')));
        waiting.delete(name);
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
        faults.push(error);
      }
    }
    if (waiting.size === before) throw new TfoError(faults.map(({ message }) => message).join('\n'));
  }
  return done;
}

async function renderDeep(value: TemplateValue, render: (text: string) => Promise<string>): Promise<TemplateValue> {
  if (typeof value === 'string') return render(value);
  if (!Array.isArray(value) && !(value instanceof Map)) return value;
  const entries: [string, TemplateValue][] = [];
  for (const [key, item] of value.entries()) entries.push([await render(String(key)), await renderDeep(item, render)]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : new Map(entries);
}

/** Undefined if the user takes a default that is computed, and so should go on following what it is computed from. */
function ask(variable: Variable, user: User): Promise<TemplateValue | undefined> {
  const { name, description, type, options, fallback } = variable;
  const shown = fallback === undefined || typeof fallback === 'string' ? fallback : formatJson(fallback);
  const question = { name, help: description, fallback: shown, secret: type === 'string' && isSecret(name, '') };
  const accept = (text: string | undefined): TemplateValue | undefined => {
    if (text !== undefined) return acceptValue(variable, text);
    return shown?.includes('{{') ? undefined : acceptValue(variable, fallback ?? null);
  };
  if (type === 'enum')
    return askChoice(user, { ...question, choices: options.map((label) => ({ label })) }, (picked) => accept(picked && options[picked[0]!]));
  const hints = { string: undefined, int: 'whole number', float: 'number', bool: 'y/n', list: 'such as [a, b]', map: 'such as {key: value}' };
  return askText(user, { ...question, hint: hints[type] }, accept);
}
