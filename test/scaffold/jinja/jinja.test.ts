import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TfoError } from '../../../src/host/errors.js';
import { Jinja, type JinjaOptions } from '../../../src/scaffold/jinja/jinja.js';
import { loadYaml } from '../../../src/scaffold/jinja/serialize.js';
import { defaultSyntax } from '../../../src/scaffold/jinja/tokens.js';
import { dumpYaml } from '../../../src/scaffold/jinja/yaml-writer.js';
import { toTemplateValue } from '../../../src/template/value.js';

const others = {
  inc: 'I{{ s }}',
  mac: '{% macro g(x) %}G{{ x }}{% endmacro %}',
  base: 'B{% block a %}a{% endblock %}{{ t }}',
  self: "{% include 'self' %}",
};

function render(source: string, options: JinjaOptions = {}) {
  const data = {
    m: { z: 1, a: 2 },
    l: [1, 'a', null, true],
    n: null,
    s: 'hello world',
    p: [
      { n: 'a', v: 1 },
      { n: 'b', v: 2 },
    ],
  };
  return new Jinja({ read: (name) => others[name], ...options }).render(source, 't', toTemplateValue(data));
}

describe('gives what Jinja2 3.1 gives', () => {
  test.each([
    [
      'numbers and printing',
      '{{ m }} {{ l }} {{ n }} {{ true }} {{ 4/2 }} {{ 7//2 }} {{ -7//2 }} {{ -7%3 }} {{ 2**70 }} {{ 1e20 }} {{ 0.00001 }} {{ 2*3//4 }} {{ 10-2+3 }} {{ 12/2*3 }} {{ 7.5%2 }}',
      "{'z': 1, 'a': 2} [1, 'a', None, True] None True 2.0 3 -4 2 1180591620717411303424 1e+20 1e-05 1 11 18.0 1.5",
    ],
    [
      'truth and equality',
      "{% if [] or {} or '' or 0 or 0.0 or none or nope %}t{% else %}f{% endif %} {{ [] or 'x' }} {{ 1 and [] }} {{ 1 == '1' }} {{ [1,2]==[1,2] }} {{ 1==1.0 }} {{ 1<2<2 }}",
      'f x [] False True True False',
    ],
    [
      'indexes and slices',
      "{{ s[0] }} {{ s[-3:] }} {{ s[::-1] }} {{ l[1:3] }} {{ l[::2] }} {{ l.0 }} {{ m['z'] }} {{ m.z }} {{ m.nope }}| {{ l[9] }}| {{ (1,) }} {{ () }} {{ (1,2)[0] }} {{ [1,2,] }}",
      "h rld dlrow olleh ['a', None] [1, None] 1 1 1 | | (1,) () 1 [1, 2]",
    ],
    [
      'conditionals and tests',
      "{{ 'a' if false else 'b' if false else 'c' }} {{ 'a' if false }}| {{ 'a' not in s }} {{ 'z' in m }} {{ not 1 in l }} {{ nope is not defined and 1 }} {{ 6 is divisibleby 3 }} {{ n is none }} {{ 1 is in [1] }} {{ l|length is even }}",
      'c | True True False 1 True True True True',
    ],
    [
      'string methods',
      "{{ s.split() }} {{ 'a.b.c'.rsplit('.',1) }} {{ 'a,b,c'.split(',',1) }} {{ ' a  b c '.split(None,1) }} {{ s.title() }} {{ '--a-'.strip('-') }} {{ s.startswith(('x','he')) }} {{ '7'.zfill(3) }} {{ '-'.join(['a','b']) }} {{ s.replace('l','$&',2) }} {{ 'a=b'.partition('=') }} {{ 'ab'.center(5,'*') }}",
      "['hello', 'world'] ['a.b', 'c'] ['a', 'b,c'] ['a', 'b c '] Hello World a True 007 a-b he$&$&o world ('a', '=', 'b') **ab*",
    ],
    [
      'formatting',
      "{{ '%s-%05d %.2f %-4s| %x %r' % ('a',-42,1.005,'b',255,'q') }} {{ '%s' % l }} {{ '%(z)s' % m }} {{ '{} {x:>4} {:,} {:.1f}'.format(1,1234567,2.26,x='a') }} {{ '%s/%s'|format(1,2) }}",
      "a--0042 1.00 b   | ff 'q' [1, 'a', None, True] 1 1    a 1,234,567 2.3 1/2",
    ],
    [
      'changing lists and namespaces',
      '{% set x=[] %}{% for i in range(3) %}{% set _=x.append(i*2) %}{% set y=i %}{% endfor %}{{ x }}{{ y }} {% set ns=namespace(a=1) %}{% for i in l %}{% set ns.a=ns.a+1 %}{% endfor %}{{ ns.a }} {% do m.update(k=1) %}{{ m }}',
      "[0, 2, 4] 5 {'z': 1, 'a': 2, 'k': 1}",
    ],
    [
      'loop scope and filters',
      '{% set c=0 %}{% for i in [1,2] %}{% set c=c+1 %}{{ c }}{% endfor %}{{ c }} {% for k,v in m.items() if v>1 %}{{ k }}{{ loop.length }}{{ loop.last }}{% else %}none{% endfor %} {% for i in [] %}{% else %}e{% endfor %} {% for (a,b) in [(1,2)] %}{{ b }}{% endfor %}',
      '110 a1True e 2',
    ],
    [
      'loop controls',
      "{% for i in range(9) %}{% if i is odd %}{% continue %}{% endif %}{% if i>4 %}{% break %}{% endif %}{{ i }}{{ loop.cycle('a','b') }}{{ ',' if not loop.last }}{% endfor %}",
      '0a,2a,4a,',
    ],
    [
      'macros and blocks of text',
      "{% macro f(a,b=a~'!') %}<{{ a }}{{ b }}{{ caller() if caller }}>{% endmacro %}{{ f(1) }}{{ f(b=2,a=3) }}{% call f(1,2) %}in{% endcall %}{% set t|upper %}x{{ 1 }}{% endset %}{{ t }}{% filter upper|trim %} q {% endfilter %}{% with a=1,b=2 %}{{ a+b }}{% endwith %}{% set a,b=1,2 %}{{ b }}",
      '<11!><32><12in>X1Q32',
    ],
    [
      'white space, raw blocks and escapes',
      "a  {%- if 1 -%}  b  {% endif %} {#- c -#} d {% raw -%} {{ x }} {%- endraw %} {{- ' e' }} {{ {'a':{'b':1}} }} {{ \"}}\" }} {{ '\\d\\n\\x41' }} {{ 'a' 'b' }}",
      "ab  d {{ x }} e {'a': {'b': 1}} }} \\d\nA ab",
    ],
    [
      'text filters',
      "{{ s|title }} {{ 'my-app_x'|title }} {{ s|capitalize }} {{ s|truncate(7,leeway=0) }} {{ 'a\\n\\nb\\n'|indent(2) }}|{{ 'a\\nb'|indent(2,true) }} {{ s|center(16) }}| {{ s|wordwrap(5) }} {{ 'a b/c&d'|urlencode }} {{ '<a>'|e }} {{ s|wordcount }} {{ 'aaaaaaaaaaa bb well-known cc'|wordwrap(8) }}",
      'Hello World My-App_x Hello world hell... a\n\n  b\n|  a\n  b   hello world   | hello\nworld a%20b/c%26d &lt;a&gt; 2 aaaaaaaa\naaa bb\nwell-\nknown cc',
    ],
    [
      'number and default filters',
      "{{ '3'|int+1 }} {{ 'x'|int }} {{ '3.7'|int }} {{ 'ff'|int(base=16) }} {{ 3|float }} {{ 2.5|round }} {{ 2.567|round(2) }} {{ 2.1|round(0,'ceil') }} {{ -3|abs }} {{ nope|default('d') }} {{ ''|d('e',true) }} {{ n|default(1) }} {{ m|tojson }} {{ l|tojson(2) }} {{ 'é<'|tojson }}",
      '4 0 3 255 3.0 2.0 2.57 3.0 3 d e None {"a": 2, "z": 1} [\n  1,\n  "a",\n  null,\n  true\n] "\\u00e9\\u003c"',
    ],
    [
      'collection filters',
      "{{ ['b','A','c']|sort }} {{ ['b','A']|sort(reverse=true)|join(',') }} {{ m|dictsort }} {{ [1,2,1]|unique|list }} {{ p|map(attribute='n')|list }} {{ p|selectattr('v','gt',1)|map(attribute='n')|map('upper')|list }} {{ l|select|list }} {{ l|reject('none')|list }} {{ p|sum(attribute='v') }} {{ [3,1]|min }} {{ p|max(attribute='v') }} {{ range(5)|batch(2,0)|list }} {{ range(5)|slice(3)|list }} {{ m|items|list }} {% for k,g in p|groupby('n') %}{{ k }}{{ g|length }}{% endfor %}",
      "['A', 'b', 'c'] b,A [('a', 2), ('z', 1)] [1, 2] ['a', 'b'] ['B'] [1, 'a', True] [1, 'a', True] 3 1 {'n': 'b', 'v': 2} [[0, 1], [2, 3], [4, 0]] [[0, 1], [2, 3], [4]] [('z', 1), ('a', 2)] a1b1",
    ],
    [
      'includes and imports',
      "{% include 'inc' %}{% from 'mac' import g as h %}{{ h(1) }}{% import 'mac' as q with context %}{{ q.g(2) }}{% include 'no' ignore missing %}{% include ['no','inc'] with context %}",
      'Ihello worldG1G2Ihello world',
    ],
    ['inheritance', "before {% extends 'base' %}after{% set t='T' %}{% block a %}[{{ super() }}]{% endblock %}", 'before B[a]T'],
    [
      "JavaScript's own properties",
      "{{ s.constructor }}|{{ m.__proto__ }}|{{ l.length }}|{{ constructor }}|{{ '='*s|length }} {{ [0]*2+[1] }} {{ -s|length if 0 else 1 }} {{ 'a'~1+2 if 0 else 3 }}",
      '||||=========== [0, 0, 1] 1 3',
    ],
  ])('%s', (_, source, expected) => {
    expect(render(source)).toBe(expected);
  });
});

test.each([
  [String.raw`{{ 'Ab-1' | regex_search('^[a-z]+(?=-)', ignorecase=true) }} {{ 'a' | regex_search('\d') }}`, 'Ab None'],
  [String.raw`{{ 'v1.22' | regex_replace('(?P<major>\d+)\.(\d+)\Z', '\\2-\\g<major>') }} {{ 'a1b22' | regex_findall('\d+') }}`, "v22-1 ['1', '22']"],
  ['{{ m | to_json }} {{ m | to_nice_json(indent=1) }}', '{"z": 1, "a": 2} {\n "a": 2,\n "z": 1\n}'],
  [
    "{{ {'b': [1, 2.0], 'a': 'yes', 'c': '1.10'} | to_nice_yaml(indent=2) }}{{ {'a': [1]} | to_yaml }}",
    "a: 'yes'\nb:\n- 1\n- 2.0\nc: '1.10'\na: [1]\n",
  ],
  [`{{ '[y, no, 1e3, 010]' | from_yaml }} {{ '[1e3, 12345678901234567890]' | from_json }}`, "['y', False, '1e3', 8] [1000.0, 12345678901234567890]"],
  [
    `{{ 'a' | hash('md5') }} {{ 'é' | b64encode }} {{ "it's" | quote }} {{ 'Café au  lait!' | slugify }}`,
    `0cc175b9c0f1b6a831c399e269772661 w6k= 'it'"'"'s' cafe-au-lait`,
  ],
  [
    "{{ '/a/b.c' | basename }} {{ '/a/b.c' | dirname }} {{ 'on' | bool }} {{ [] | ternary(1, 2) }} {{ [1, [2, [3]]] | flatten }}",
    'b.c /a True 2 [1, 2, 3]',
  ],
  ["{{ '%Y-%m' | strftime(1700000000) }} {{ (10 ** 30) | ans_random < 10 ** 30 }} {{ pathjoin('a', 'b') }}", '2023-11 True a/b'],
])('Ansible filters: %s', (source, expected) => {
  expect(render(source)).toBe(expected);
});

test('arguments spread, and groups have names', () => {
  expect(render("{{ dict(m, **{'z': 3}) }} {{ range(*[1, 3]) | list }} {{ (p | groupby('n') | first).grouper }}")).toBe("{'z': 3, 'a': 2} [1, 2] a");
});

test('other delimiters leave the usual ones alone', () => {
  const syntax = { ...defaultSyntax, block: ['[%', '%]'], variable: ['[[', ']]'], comment: ['[#', '#]'] } as const;
  expect(render('{{.A}} [[l[0]]] [# x #][% raw %][[ s ]][% endraw %]', { syntax })).toBe('{{.A}} 1 [[ s ]]');
});

test('trim_blocks and lstrip_blocks remove the lines that hold only a tag', () => {
  const syntax = { ...defaultSyntax, trimBlocks: true, lstripBlocks: true };
  expect(render('a\r\n  {% if 1 %}\r\n  {{ 1 }}\r\n  {%+ endif %}\r\n', { syntax })).toBe('a\n  1\n  ');
});

test('strict mode refuses an undefined value, except to test it or default it', () => {
  expect(render("{{ x is defined }} {{ m.x | default('d') }}", { strict: true })).toBe('False d');
  expect(() => render('{{ m.x }}', { strict: true })).toThrow('t:1: m.x is undefined.');
});

test.each([
  ['\n{{ a.b }}', 't:2: a is undefined.'],
  ['{{ 1 | uper }}', 't:1: there is no filter named "uper". Did you mean "upper"?'],
  ['{% for x in l %}', 't:1: expected endfor.'],
  ['\n\n{{ 1 + }}', 't:3: expected an expression.'],
  ["{{ range.constructor('return process')() }}", 'range.constructor is undefined'],
  ['{{ range(10 ** 9) }}', 'would hold more than'],
  ["{{ 'a' * 10 ** 9 }}", 'would hold more than'],
  ["{% extends 'nothing' %}", 't:1: the template nothing was not found.'],
  ['{{ l | batch(10 ** 12, 0) }}', 'would hold more than'],
  ["{% include 'self' %}", 'calls itself without end'],
])('refuses %j', (source, message) => {
  expect(() => render(source)).toThrow(message);
});

test('any template gives a text or a clear error', () => {
  const words = `{{ }} {% %} {# #} - ( ) [ ] { } , : . | ~ * == ' 1 2.5 'a' m l s if else endif for in endfor is not set = macro endmacro raw call block include from import with join map`;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 12 }), fc.constantFrom('{{ # }}', '{% # %}', '#'), (parts, frame) => {
      try {
        render(frame.replace('#', () => parts.join(' ')));
      } catch (error) {
        expect(error).toBeInstanceOf(TfoError);
        expect(error.message).not.toMatch(/Cannot read|is not a function/);
      }
    }),
    { numRuns: 1000 },
  );
});

test('YAML reads back as it was written', () => {
  const texts = fc.oneof(
    fc.string(),
    fc.string({ unit: fc.constantFrom(...'01.:e-_ \n#yn~<=') }),
    fc.constantFrom('yes', 'null', '2024-01-01', '<<'),
  );
  const leaf = fc.oneof(texts, fc.bigInt(), fc.boolean(), fc.constantFrom(null, 1, 0.5, 1e21));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.stringMatching(/^[\w.]+$/), fc.oneof(leaf, fc.array(leaf)))), (entries) => {
      const value = new Map(entries);
      expect(loadYaml(dumpYaml(value, { indent: 4, width: 8, sortKeys: false, flowLeaves: false }), 'x')).toEqual(value);
    }),
    { numRuns: 300 },
  );
});
