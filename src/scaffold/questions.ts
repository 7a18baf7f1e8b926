// Questions on a terminal, one line at a time.
import { TfoError } from '../host/errors.js';
import type { User } from './session.js';

/** An answer that does not fit its question. The message completes "The value of x is not valid: …". */
export class InvalidAnswer extends TfoError {}

export interface Question {
  readonly name: string;
  readonly help?: string | undefined;
  /** What kind of text is expected, unless any will do. */
  readonly hint?: string | undefined;
  /** The default, as it is shown. */
  readonly fallback?: string | undefined;
  readonly secret?: boolean | undefined;
  readonly multiline?: boolean | undefined;
}

export interface Choice {
  readonly label: string;
  /** Why it cannot be picked. */
  readonly disabled?: string | undefined;
}

/** Asks until `accept` throws no InvalidAnswer. It is given undefined when the user takes the default. */
export async function askText<Value>(user: User, question: Question, accept: (text: string | undefined) => Value): Promise<Value> {
  if (question.help) user.say(question.help.trimEnd());
  return askAgain(user, question, accept);
}

/** Like `askText`, for a pick from a numbered list. `accept` is given positions in it. */
export async function askChoice<Value>(
  user: User,
  question: Question & { readonly choices: readonly Choice[]; readonly multiple?: boolean },
  accept: (picked: number[] | undefined) => Value,
): Promise<Value> {
  const { choices, multiple } = question;
  const menu = choices.map(({ label, disabled }, index) => `  ${index + 1}) ${label}${disabled ? ` (${disabled})` : ''}`);
  user.say([...(question.help ? [question.help.trimEnd()] : []), ...menu].join('\n'));
  const find = (word: string): number => {
    // With choices such as 3 and 1, the name wins over the position.
    const named = choices.findIndex(({ label }) => label === word);
    const index = named < 0 && /^\d+$/.test(word) ? Number(word) - 1 : named;
    if (!choices[index]) throw new InvalidAnswer(`"${word}" is not in the list`);
    if (choices[index].disabled) throw new InvalidAnswer(choices[index].disabled);
    return index;
  };
  const words = (text: string): string[] =>
    (multiple ? text.split(',') : [text]).map((word) => word.trim()).filter((word) => !multiple || !/^-?$/.test(word));
  const hint = multiple ? 'numbers with commas, - for none' : undefined;
  return askAgain(user, { ...question, hint, multiline: false }, (text) => accept(text === undefined ? undefined : words(text).map(find)));
}

/** Asks for yes, no, or yes to all questions of this kind. */
export async function askConsent(user: User, question: string): Promise<'yes' | 'no' | 'all'> {
  const answer = (await user.ask(`${question} (y)es, (n)o, (a)ll: `)).trim().toLowerCase();
  return (['yes', 'no', 'all'] as const).find((word) => answer === word || answer === word[0]) ?? askConsent(user, question);
}

async function askAgain<Value>(user: User, question: Question, accept: (text: string | undefined) => Value): Promise<Value> {
  const { name, hint, fallback, secret = false, multiline } = question;
  const notes = [hint, multiline && 'end with an empty line'].filter(Boolean).join('; ');
  const prompt = `${name}${notes && ` (${notes})`}${fallback ? ` [${secret ? 'hidden' : fallback}]` : ''}: `;
  for (;;) {
    const lines = [await user.ask(prompt, { secret })];
    while (multiline && lines.at(-1) !== '') lines.push(await user.ask('> ', { secret }));
    const text = lines.filter(Boolean).join('\n');
    try {
      return accept(text === '' && fallback !== undefined ? undefined : text);
    } catch (error) {
      if (!(error instanceof InvalidAnswer)) throw error;
      user.say(`Not valid: ${error.message}`);
    }
  }
}

/** For an answer that did not come from the terminal, and so cannot be asked for again. */
export function checkAnswer<Value>(name: string, accept: () => Value): Value {
  try {
    return accept();
  } catch (error) {
    if (!(error instanceof InvalidAnswer)) throw error;
    throw new TfoError(`The value of ${name} is not valid: ${error.message.replace(/\.?$/, '.')}`);
  }
}

export function missingAnswers(names: readonly string[]): TfoError {
  return new TfoError(`There is no answer for ${names.join(', ')}. Give --var ${names[0]}=VALUE or --var-file FILE, or run in a terminal.`);
}
