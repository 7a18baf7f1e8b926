import fc from 'fast-check';
import * as hcl from '../../src/hcl/index.js';

const conversion = (type: hcl.Type): hcl.HclFunction => ({ call: ([value]) => hcl.convert(value!, type) });

/** Just enough functions to make every kind of value. */
const functions = new Map<string, hcl.HclFunction>([
  ['tolist', conversion(hcl.listType(hcl.DYNAMIC))],
  ['toset', conversion(hcl.setType(hcl.DYNAMIC))],
  ['tomap', conversion(hcl.mapType(hcl.DYNAMIC))],
  ['tostring', conversion(hcl.STRING)],
  ['sensitive', { call: ([value]) => hcl.markSensitive(value!) }],
  ['all', { call: (args) => hcl.tupleValue(args) }],
]);

export function run(source: string, variables: Record<string, hcl.Value | hcl.Namespace> = {}) {
  const scope = hcl.fixedScope(new Map(Object.entries(variables)), { function: (name) => functions.get(name), functionNames: () => functions.keys() });
  return hcl.evaluate(hcl.parseExpression(source, 'test.hcl'), scope);
}

export function attributesOf(text: string, path = 'test.hcl') {
  const attributes = [...hcl.bodyAttributes(hcl.parseFile(text, path)).values()];
  return Object.fromEntries(attributes.map(({ name, expression }) => [name, hcl.toPlain(hcl.evaluate(expression, hcl.fixedScope()))]));
}

const awkwardText = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom('$', '%', '{', '}', '"', '\\', '\n', '\r', '\0', '~', 'for', '__proto__', '\u00a0') }),
);

export const anyNumber = fc.tuple(fc.bigInt(), fc.integer({ min: -30, max: 30 })).map(([digits, power]) => hcl.numberValue(hcl.parseNum(`${digits}e${power}`)!));

export const anyValue = fc.letrec<{ value: hcl.Value }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    awkwardText.map(hcl.stringValue),
    anyNumber,
    fc.constantFrom(hcl.TRUE, hcl.FALSE, hcl.NULL),
    fc.array(tie('value'), { maxLength: 4 }).map(hcl.tupleValue),
    fc.array(fc.tuple(awkwardText.map((text) => text.normalize()), tie('value')), { maxLength: 4 }).map(hcl.objectValue),
  ),
})).value;
