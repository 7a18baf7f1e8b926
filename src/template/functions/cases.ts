import { fn, type TemplateFunctions } from '../function.js';

export const caseFunctions: TemplateFunctions = {
  upper: fn(['string'], upper),
  lower: fn(['string'], lower),
  title: fn(['string'], (text) => text.replace(/(?<=^|[\s\0-/:-@[-^`{-\x7f])\p{L}/gu, upper)),
  untitle: fn(['string'], (text) => text.replace(/(?<!\S)\S/gu, lower)),
  swapcase: fn(['string'], (text) => text.replace(/\p{L}/gu, (letter) => (letter === lower(letter) ? upper(letter) : lower(letter)))),
  snakecase: fn(['string'], (text) => joinWords(text, '_')),
  kebabcase: fn(['string'], (text) => joinWords(text, '-')),
  camelcase: fn(['string'], camelCase),
};

// Go maps one character to one, so "ß" stays as it is.
function upper(text: string): string {
  return text.replace(/[a-z]+|[^\0-\x7f]/gu, (part) => (part.toUpperCase().length === part.length ? part.toUpperCase() : part));
}

function lower(text: string): string {
  return text.replace(/[A-Z]+|[^\0-\x7f]/gu, (part) => part.toLowerCase().slice(0, part.length));
}

/** "HTTPServer" gives "http_server". Digits join the word before them, unless lower-case letters follow: "Bld4Floor3rd" gives "bld4_floor_3rd". */
function joinWords(text: string, connector: string): string {
  const words =
    text.match(/[-_\s]+|\p{P}+|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+\p{Ll}[\p{Ll}\p{N}]*|\p{N}+|[^-_\s\p{P}\p{Lu}\p{Ll}\p{N}]+/gu) ?? [];
  const isGap = (word: string | undefined): boolean => word === undefined || /^[\s\p{P}]/u.test(word);
  const spell = (word: string, index: number): string => {
    if (isGap(word)) return word.replace(/[-_\s]/g, connector);
    return (isGap(words[index - 1]) || /^\p{N}+$/u.test(word) ? '' : connector) + lower(word);
  };
  return words.map(spell).join('');
}

/** One connector between two words goes; more of them, and those at either end, stay. */
function camelCase(text: string): string {
  const parts = text.split(/([-_\s]+)/);
  const spell = (part: string, index: number): string => {
    if (index % 2 === 1) return parts[index - 1] && parts[index + 1] ? part.slice(0, -1) : part;
    return part.replace(/^(.)(\p{Lu}*)/u, (_, first: string, rest: string) => upper(first) + (first === upper(first) ? lower(rest) : rest));
  };
  return parts.map(spell).join('');
}
