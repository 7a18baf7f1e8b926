import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as hcl from '../../../src/hcl/index.js';
import { tf } from '../../support/tf.js';
import { anyValue, run } from '../support.js';

const messy = `locals{
a=1 # one
longer_name=-a*- 2 // two

é_or_not=[for k,v in[1,2]:v if!k]
m={for k,v in x:k=>v...}
call=f (a ,b[0] . c[*].d, provider::p::f(1)...)
nested=[{
a="\${ x }-\${{a=1}}%{ if y ~}z%{ endif }"
},{
b=<<-T
    kept   as is \${ a+1 }
  T
cc=(a?
b:c) /* note */
}]
}
`;

test('lays a file out as TF does', () => {
  expect(hcl.formatHcl(messy, 'a.hcl')).toBe(execFileSync(tf, ['fmt', '-'], { input: messy, encoding: 'utf8', stdio: 'pipe' }));
});

test('keeps line endings, blank lines and a missing final line break', () => {
  expect(hcl.formatHcl('b {\r\na=1 # c\r\n \r\n\r\nbb=2\r\n}', 'a.hcl')).toBe('b {\r\n  a = 1 # c\r\n\r\n\r\n  bb = 2\r\n}');
});

test('keeps a space without which two indexes would read as one number', () => {
  expect(hcl.formatHcl('x = a . 0 . 1 . b\n', 'a.hcl')).toBe('x = a.0. 1.b\n');
});

test('a written value reads back the same, and is in the canonical layout', () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      const text = hcl.writeBody([{ name: 'x', value }]);
      expect(hcl.formatHcl(text, 'a.hcl')).toBe(text);
      expect(hcl.toJson(run(hcl.writeValue(value)))).toBe(hcl.toJson(value));
    }),
  );
});

test('writes blocks, comments and source', () => {
  const items = ['# note', { type: 'backend', labels: ['s"3'], body: [{ name: 'key', value: run('"$${k}"') }, { name: 'region', source: 'local.r' }] }];
  expect(hcl.writeBody(items)).toBe('# note\nbackend "s\\"3" {\n  key    = "$${k}"\n  region = local.r\n}\n');
  expect(() => hcl.writeBody([{ name: 'a = 1\nb', value: hcl.NULL }])).toThrow('not a valid name');
});

test('a long file is aligned like a short one', () => {
  const block = 'b {\n a=1 # one\n long=22 # two\n}\n';
  expect(hcl.formatHcl(block.repeat(700), 'a.hcl')).toBe(hcl.formatHcl(block, 'a.hcl').repeat(700));
  expect(hcl.formatHcl(`${'a {\n}\n'.repeat(499)}${block}`, 'a.hcl')).toContain('  a    = 1  # one\n');
});
