// A variable's value: from the command line's text, and into its declared type.
import { formatValue } from '../../template/format.js';
import { stringList, type TemplateValue } from '../../template/value.js';
import { parseYaml } from '../../template/yaml.js';
import { InvalidAnswer } from '../questions.js';
import type { Variable } from './config.js';

/** Reads YAML, except where that would change what was typed: 1.10, 007 and "a: b" stay texts. */
export function valueOfText(text: string): TemplateValue {
  const value = yamlOrText(text);
  return /^\s*(["'[]|\{(?!\{))/.test(text) || (typeof value !== 'object' && formatValue(value) === text) ? value : text;
}

/** Converts a value to the variable's type and validates it. Throws an InvalidAnswer. */
export function acceptValue(variable: Variable, given: TemplateValue): TemplateValue {
  const value = given === null ? null : convert(variable, given);
  const complaints = variable.validations.flatMap((validate) => validate(value) ?? []);
  if (complaints.length > 0) throw new InvalidAnswer(complaints.join('; '));
  return value;
}

function convert({ type, options }: Variable, value: TemplateValue): TemplateValue {
  const text = typeof value === 'object' ? undefined : formatValue(value);
  const refuse = (expected: string): never => {
    throw new InvalidAnswer(`it must be ${expected}`);
  };
  switch (type) {
    case 'string':
      return text ?? refuse('a text');
    case 'enum':
      return options.find((option) => option === text) ?? refuse(`one of ${options.join(', ')}`);
    case 'int':
      return /^[-+]?\d+$/.test(text ?? '') ? BigInt(text!) : refuse('a whole number');
    case 'float':
      return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text ?? '') ? Number(text) : refuse('a number');
    case 'bool':
      return /^(1|t|true|y|yes)$/i.test(text ?? '') || (/^(0|f|false|n|no)$/i.test(text ?? '') ? false : refuse('true or false'));
    case 'list': {
      // A template's own default may be a list as Go prints it: [a b c].
      const printed = /^\[([^",]*)\]$/.exec(text ?? '')?.[1];
      const list = printed !== undefined ? stringList(printed.split(/\s+/).filter(Boolean)) : text === undefined ? value : yamlOrText(text);
      return Array.isArray(list) ? list : refuse('a list such as [a, b]');
    }
    case 'map': {
      const pairs = /^map\[(.*)\]$/s
        .exec(text ?? '')?.[1]
        ?.split(/\s+/)
        .filter(Boolean);
      const map = pairs ? new Map(pairs.map((pair) => pair.split(/:(.*)/s) as [string, string])) : text === undefined ? value : yamlOrText(text);
      return map instanceof Map && ![...map.values()].includes(undefined!) ? map : refuse('a map such as {key: value}');
    }
  }
}

function yamlOrText(text: string): TemplateValue {
  try {
    return parseYaml(text, 'value');
  } catch {
    return text;
  }
}
