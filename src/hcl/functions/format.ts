import { ArgumentError } from '../eval/scope.js';
import {
  BOOL, checkStringLength, containsUnknown, convert, DYNAMIC, isSequence, LimitError, listType, listValue, NUMBER, STRING, stringValue, toJson,
  unknownValue, ValueError, type BoolValue, type NumberValue, type Value,
} from '../value/index.js';
import { defineFunction } from './define.js';
import { formatFloatVerb, formatIntegerVerb, generalNotation, type Verb } from './format-number.js';
import { graphemes } from './go/unicode.js';
import { param, textOf } from './parameters.js';

export const formatFunctions = {
  format: defineFunction({
    params: [param.string('format'), param.variadic(param.value('args', DYNAMIC, { allowNull: true }))],
    result: STRING,
    body: ([format, args]) => formatValues(format, args),
  }),

  formatlist: defineFunction({
    params: [param.string('format'), param.variadic(param.value('args', DYNAMIC, { allowNull: true, unknowns: 'inside' }))],
    result: listType(STRING),
    body([format, args]) {
      if (args.some((arg) => arg.kind === 'set' && containsUnknown(arg))) return unknownValue(listType(STRING));
      const length = args.find(isSequence)?.items.length ?? 1;
      const odd = args.findIndex((arg) => isSequence(arg) && arg.items.length !== length);
      if (odd >= 0) throw new ArgumentError(odd + 1, `its length differs from that of the first list, which is ${length}`);
      let total = 0;
      const rows = Array.from({ length }, (_, index) => {
        const row = args.map((arg) => (isSequence(arg) ? arg.items[index]! : arg));
        if (row.some(containsUnknown)) return unknownValue(STRING);
        const text = formatValues(format, row);
        checkStringLength((total += text.length));
        return stringValue(text);
      });
      return listValue(rows, STRING);
    },
  }),
};

const verbPattern = /%(?:%|([-+# 0]*)([1-9]\d*)?(?:\.(\d*))?(?:\[([1-9]\d*)\])?([a-zA-Z])?)/g;

function formatValues(format: string, args: readonly Value[]): string {
  let [next, used, length] = [0, 0, 0];
  const result = format.replace(verbPattern, (text, flags: string, width?: string, precision?: string, position?: string, letter?: string) => {
    if (text === '%%') return '%';
    if (!letter) throw new ArgumentError(0, `${JSON.stringify(text)} is not a complete verb; %% is a percent sign`);
    const verb = { letter, flags, width: Number(width ?? 0), precision: precision === undefined ? undefined : Number(precision) };
    checkStringLength(verb.width + (verb.precision ?? 0));
    const index = position ? Number(position) - 1 : next;
    const arg = args[index];
    if (!arg) throw new ValueError(`not enough arguments: ${text} needs value ${index + 1}, but there are ${args.length}`);
    [next, used] = [index + 1, Math.max(used, index + 1)];
    const formatted = formatArgument(verb, arg, index + 1);
    checkStringLength((length += formatted.length));
    return formatted;
  });
  if (used < args.length) throw new ArgumentError(used + 1, `too many arguments: the format uses ${used}`);
  return result;
}

function formatArgument(verb: Verb, value: Value, index: number): string {
  try {
    return formatVerb(verb, value);
  } catch (error) {
    throw error instanceof ValueError && !(error instanceof LimitError) ? new ArgumentError(index, `%${verb.letter}: ${error.message}`) : error;
  }
}

function formatVerb(verb: Verb, value: Value): string {
  const { letter, flags, precision } = verb;
  const json = (item: Value): string => toJson(item, { escapeHtml: true });
  if (letter === 'v') {
    if (flags.includes('#')) return pad(json(value), verb);
    return pad(value.kind === 'string' ? value.value : value.kind === 'number' ? generalNotation(value.value) : json(value), verb);
  }
  if (value.kind === 'null') throw new ValueError('null cannot be formatted');
  if (letter === 't') return String((convert(value, BOOL) as BoolValue).value);
  if ('bdoxX'.includes(letter)) return formatIntegerVerb(verb, (convert(value, NUMBER) as NumberValue).value);
  if ('eEfgG'.includes(letter)) return formatFloatVerb(verb, (convert(value, NUMBER) as NumberValue).value);
  if (letter !== 's' && letter !== 'q') throw new ValueError('there is no such verb');
  const whole = textOf(convert(value, STRING));
  const text = precision ? graphemes(whole).slice(0, precision).join('') : whole;
  return pad(letter === 'q' ? json(stringValue(text)) : text, verb);
}

function pad(text: string, { flags, width }: Verb): string {
  if (width === 0) return text;
  const padding = (flags.includes('0') ? '0' : ' ').repeat(Math.max(0, width - graphemes(text).length));
  return flags.includes('-') ? text + padding : padding + text;
}
