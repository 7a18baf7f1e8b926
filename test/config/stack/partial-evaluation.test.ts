import { expect, test } from 'vitest';
import { partiallyEvaluate } from '../../../src/config/stack/partial-evaluation.js';
import { builtins } from '../../../src/hcl/functions/index.js';
import { evaluate, fixedScope, fromPlain, parseExpression, toPlain } from '../../../src/hcl/index.js';

const local = fromPlain({ names: ['a', 'b'], on: true, zero: 0, minus: -1, awkward: '${x}"\n', map: { k: 'v' } });
const dependency = fromPlain({ db: { id: 'x', rows: [{ k: [7] }], n: 2 } });
const scopeOf = (variables: object) => fixedScope(new Map(Object.entries(variables)), builtins);
const reduce = (source: string) => partiallyEvaluate(parseExpression(source, 'stack.hcl'), { scope: scopeOf({ local }), required: ['local'], onValue: () => {} });

test.each([
  '"${local.awkward}-${dependency.db.id}"',
  '[for name in local.names : "${name}${dependency.db.id}${local.zero}" if name != local.map.k]',
  '[for local in [dependency.db] : local.id]',
  '{ (local.map.k) = dependency.db.n - local.minus, "${dependency.db.id}" = local.map }',
  'dependency.db.rows[*].k[local.zero]',
  'local.on ? dependency.db.id : local.missing',
  'try(local.map.missing, dependency.db.id)',
  'concat([dependency.db.id], [local.names]...)',
  '<<-T\n  %{ for name in local.names ~}\n  ${name} ${dependency.db.id}\n  %{ endfor ~}\n  %{ if local.on }${local.awkward}%{ else }no%{ endif }\n  T\n',
])('%s means the same without the stack file', (source) => {
  const valueOf = (text: string, variables: object) => toPlain(evaluate(parseExpression(text, 'unit.hcl'), scopeOf(variables)));
  expect(valueOf(reduce(source), { dependency })).toEqual(valueOf(source, { local, dependency }));
});

test('a misspelt local is an error, because the unit has locals of its own', () => {
  expect(() => reduce('[dependency.db.id, local.nmes]')).toThrow('Did you mean "names"?');
});
