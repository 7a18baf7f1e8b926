import { Jinja } from '../../src/scaffold/jinja/jinja.js';
import type { Value } from '../../src/scaffold/jinja/value.js';
import type { Target } from './fuzzer.js';

const data = () =>
  new Map<string, Value>([
    ['s', 'a text'],
    ['n', 3n],
    ['l', [1n, 'a', null]],
    ['m', new Map([['k', 1.5]])],
  ]);

export const jinjaTargets: Record<string, Target> = {
  jinja: {
    seeds: [
      '{%- for k, v in m.items() if v > 1 %}{{ loop.index ~ k | upper }}{% break %}{% else %}none{% endfor -%}',
      '{% macro f(a, b=2) %}{{ caller() if caller else a * b }}{% endmacro %}{{ f(s, **{"b": n}) }}{% call f(1) %}x{% endcall %}',
      "{% set ns = namespace(a=[]) %}{% do ns.a.append(l[1:][::-1]) %}{{ '%5s|%03d' % (ns.a, n // 2) }}{{ '{:>4}'.format(n ** 2) }}",
      '{# c #}{% raw %}{{ }}{% endraw %}{% filter indent(2) %}{{ m | to_nice_yaml }}{% endfilter %}{% with a = 1.5 %}{{ a is not none }}{% endwith %}',
      "{% extends 'other' %}{% block b %}{{ super() }}{{ l | select | map('string') | join(',') | regex_replace('(a)', '\\\\1') }}{% endblock %}",
      "{% include 'other' %}{% from 'other' import x as y %}{{ s | wordwrap(3) | center(9) }}{{ l | batch(2, 0) | slice(2) | tojson(2) }}",
    ],
    words: [
      '{{',
      '}}',
      '{%',
      '%}',
      '{#',
      '-',
      '(',
      ')',
      '[',
      ']',
      '{',
      '}',
      '|',
      '.',
      ',',
      ':',
      "'",
      '*',
      '**',
      ' is ',
      ' if ',
      ' in ',
      's',
      'l',
      'm',
      '1.5',
      '{% endif %}',
      '{% if n %}',
    ],
    check: (input) =>
      void new Jinja({ read: (name) => (name === 'other' ? '{% block b %}{% endblock %}' : undefined) }).render(input, 'fuzz', data()),
  },
};
