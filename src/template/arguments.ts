import type { ArgumentType, TemplateFunction } from './function.js';
import { typeName, type TemplateValue } from './value.js';

const goNames: Readonly<Record<ArgumentType, string>> = {
  any: 'any', string: 'string', bool: 'bool', int: 'int', float: 'float64', list: 'list', strings: '[]string', map: 'map',
};

export function checkArgumentCount(name: string, { parameters }: TemplateFunction, count: number): void {
  const variadic = parameters.at(-1)?.startsWith('...') ?? false;
  const needed = parameters.length - Number(variadic);
  if (variadic ? count >= needed : count === needed) return;
  throw new Error(`wrong number of args for ${name}: want ${variadic ? 'at least ' : ''}${needed} got ${count}`);
}

/** The value as the parameter at `index` takes it. Only a constant adapts to the other kind of number. */
export function fitArgument({ parameters }: TemplateFunction, index: number, value: TemplateValue, constant: boolean): TemplateValue {
  const parameter = parameters[index] ?? parameters.at(-1)!;
  const type = (parameter.startsWith('...') ? parameter.slice(3) : parameter) as ArgumentType;
  if (type === 'any' || (type === 'map' ? value instanceof Map : isOfType(type, value))) return value;
  if (value === null) {
    if (type === 'map') return new Map();
    if (type === 'list' || type === 'strings') return [];
    throw new Error(`invalid value; expected ${goNames[type]}`);
  }
  if (constant && type === 'float' && typeof value === 'bigint') return Number(value);
  if (constant && type === 'int' && typeof value === 'number' && Number.isSafeInteger(value)) return BigInt(value);
  throw new Error(`wrong type for value; expected ${goNames[type]}; got ${typeName(value)}`);
}

function isOfType(type: ArgumentType, value: TemplateValue): boolean {
  if (!Array.isArray(value)) return typeName(value) === goNames[type];
  return type === 'list' || (type === 'strings' && value.every((item) => typeof item === 'string'));
}
