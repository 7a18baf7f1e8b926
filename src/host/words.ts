import { TfoError } from './errors.js';

/** Splits a command into words, minding quotes and backslashes as a shell does, but expanding nothing. */
export function splitWords(command: string): string[] {
  // On Windows a backslash separates folders.
  const escapes = process.platform !== 'win32';
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let index = 0; index < command.length; index++) {
    const char = command[index]!;
    if (char === '\\' && escapes && quote !== "'" && index + 1 < command.length) word = (word ?? '') + command[++index];
    else if (char === quote) quote = undefined;
    else if (quote === undefined && (char === '"' || char === "'")) [quote, word] = [char, word ?? ''];
    else if (quote !== undefined || !/\s/.test(char)) word = (word ?? '') + char;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (quote !== undefined) throw new TfoError(`The command that starts with "${command.trim().split(/\s/)[0]}" has a ${quote} that is never closed.`);
  return word === undefined ? words : [...words, word];
}

/** The word as a POSIX shell, or `splitWords`, reads it back. */
export function quoteWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
