// Functions on a value of any type: conversion, sensitivity, length and choice.
import { ArgumentError, type HclFunction } from '../eval/scope.js';
import { parseTypeConstraint } from '../eval/type-constraint.js';
import {
  BOOL, convert, DYNAMIC, isMapping, isSequence, listType, mapType, markSensitive, NUMBER, setType, STRING, typeOf, unify, unknownValue,
  unmark, ValueError, type Type, type Value,
} from '../value/index.js';
import { registerSensitive } from '../value/secrets.js';
import { defineFunction } from './define.js';
import { graphemes } from './go/unicode.js';
import { hasOpenLength } from './lists.js';
import { opaque, param, wrongType, type ParameterOptions } from './parameters.js';

const anything: ParameterOptions = { allowNull: true, unknowns: 'all', marks: 'all' };

function onValue(type: Type, body: (value: Value) => Value | boolean = (value) => value): HclFunction {
  return defineFunction({ params: [param.value('value', type, anything)], result: type, body: ([value]) => body(value) });
}

function retired(replacement: string): HclFunction {
  return {
    call() {
      throw new ValueError(`it was removed in Terraform 0.15; write ${replacement} instead`);
    },
  };
}

/** Lazy because its second argument is a type, which is read and not evaluated. */
const convertFunction: HclFunction = {
  lazy: true,
  call([value, ...others], { args: [, type] }) {
    if (!value || !type || others.length !== 1) throw new ValueError('a value and a type are required');
    return convert(value(), parseTypeConstraint(type));
  },
};

export const valueFunctions = {
  tostring: onValue(STRING),
  tonumber: onValue(NUMBER),
  tobool: onValue(BOOL),
  tolist: onValue(listType(DYNAMIC)),
  toset: onValue(setType(DYNAMIC)),
  tomap: onValue(mapType(DYNAMIC)),
  convert: convertFunction,
  list: retired('tolist([ ... ])'),
  map: retired('tomap({ ... })'),

  sensitive: onValue(DYNAMIC, (value) => {
    registerSensitive(value, true);
    return markSensitive(value);
  }),
  nonsensitive: onValue(DYNAMIC, unmark),
  issensitive: onValue(DYNAMIC, (value) => value.sensitive === true || (value.kind === 'unknown' && unknownValue(BOOL))),
  // Nothing outside a module is ephemeral.
  ephemeralasnull: onValue(DYNAMIC),

  length: defineFunction({
    params: [param.value('value', DYNAMIC, opaque)],
    result: NUMBER,
    body([value]) {
      if (value.kind === 'string') return graphemes(value.value).length;
      if (isMapping(value)) return value.entries.size;
      if (!isSequence(value)) throw new ArgumentError(0, wrongType('a string, collection, tuple or object', value).message);
      return hasOpenLength(value) ? unknownValue(NUMBER) : value.items.length;
    },
  }),

  coalesce: defineFunction({
    params: [param.variadic(param.value('values', DYNAMIC, { allowNull: true, unknowns: 'all' }))],
    result: DYNAMIC,
    body([values]) {
      const type = unify(values.map(typeOf));
      if (!type && values.length > 0) throw new ValueError('all arguments must have the same type');
      const found = values.find((value) => value.kind !== 'null' && !(value.kind === 'string' && value.value === ''));
      if (!found || !type) throw new ValueError('every argument is null or an empty string');
      return convert(found, type);
    },
  }),
};
