import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TemplateError } from '../../src/template/errors.js';
import { formatFloat } from '../../src/template/float.js';
import { quote } from '../../src/template/format.js';
import { fn } from '../../src/template/function.js';
import { evaluatePipeline, renderTemplate, TemplateSet } from '../../src/template/template.js';
import { render } from './support.js';

describe('actions', () => {
  test.each([
    ['{{.s}} {{.i}} {{.f}} {{.l}} {{.m}}', 'héllo 3 2.5 [1 a <nil>] map[a:map[b:c] z:1]'],
    ['{{.n}} {{.x}} {{.x.y}}', '<no value> <no value> <no value>'],
    ['a  {{- 1 -}} \n b {{- /* c */ -}} d {{-3}}', 'a1bd -3'],
    ['{{range $i, $v := .l}}{{$i}}={{$v}},{{end}}{{range .e}}x{{else}}none{{end}}{{range $k, $v := .m}}{{$k}}{{end}}', '0=1,1=a,2=<no value>,noneaz'],
    ['{{range $i := 5}}{{if eq $i 1}}{{continue}}{{end}}{{if eq $i 3}}{{break}}{{end}}{{$i}}{{end}}', '02'],
    ['{{with .x}}a{{else with .i}}{{.}}{{else}}c{{end}}{{if .x}}1{{else if .e}}2{{else}}3{{end}}', '33'],
    ['{{define "a"}}[{{.}}{{$}}]{{end}}{{template "a" .i}}{{block "b" .f}}{{.}}{{end}}', '[33]2.5'],
    ['{{$x := 1}}{{if true}}{{$x = 2}}{{$x := 3}}{{end}}{{$x}}', '2'],
    ["{{1.0}} {{1e6}} {{0x1F}} {{017}} {{1_000}} {{'a'}} {{1e-5}}", '1 1e+06 31 15 1000 97 1e-05'],
    ['{{"a\\x41\\u00e9\\303\\251"}}{{`}}\\n`}}', 'aAéé}}\\n'],
    ['{{and 1 0 (fail "x")}} {{or 0 "a" (fail "x")}} {{eq 1 2 1}} {{eq .x "a"}} {{lt "a" "b"}}', '0 a true false true'],
    ['{{len .s}} {{index .m "a" "b"}} {{(index .m "a").b}} {{index .m "constructor"}}', '6 c c <no value>'],
    ['{{print 1 2 "a" 3}}|{{html "<\'&"}}|{{js "\'<"}}|{{urlquery "a b&é"}}', "1 2a3|&lt;&#39;&amp;|\\'\\u003C|a+b%26%C3%A9"],
    ['{{printf "%5d|%-3d|%05d|%#x|%c|%.3d" 1 2 -3 255 65 7}}', '    1|2  |-0003|0xff|A|007'],
    ['{{printf "%.2f|%.0f|%e|%.3g|%08.2f" 2.675 2.5 1234.5 1234.5 -1.5}}', '2.67|2|1.234500e+03|1.23e+03|-0001.50'],
    ['{{printf "%6s|%.2s|%q|%x|%T|%#v" .s .s "a\\n" "hi" .f .l}}', ' héllo|hé|"a\\n"|6869|float64|[]interface {}{1, "a", interface {}(nil)}'],
    ['{{printf "%d %d" "a"}} {{printf "" 1}} {{printf "%[2]d%[1]d" 1 2}} {{printf "%*d" 3 1}}', '%!d(string=a) %!d(MISSING) %!(EXTRA int=1) 21   1'],
  ])('%s', (source, text) => expect(render(source)).toBe(text));
});

describe('faults', () => {
  test.each([
    ['a\n{{ uper 1 }}', 't:2:4: function "uper" not defined. Did you mean "upper"?'],
    ['\n\n{{if 1}}', 't:3:3: unexpected EOF: this {{if}} has no {{end}}'],
    ['{{$y}}', 'undefined variable "$y"'],
    ['{{break}}', '{{break}} outside {{range}}'],
    ['{{ “a” }}', 'curly quote'],
    ["{{ 'ab' }}", 'strings take double quotes'],
    ['{{.n.y}}', 'nil pointer evaluating'],
    ['x\n{{upper .i}}', 't:2:9: at <.i>: wrong type for value; expected string; got int'],
    ['{{upper .x}}', 'invalid value; expected string'],
    ['{{upper}}', 'wrong number of args for upper: want 1 got 0'],
    ['{{eq 1 1.0}}', 'incompatible types for comparison'],
    ['{{index .l 3}}', 'index out of range: 3'],
    ['{{define "a"}}{{template "a"}}{{end}}{{template "a"}}', 'more than 500 deep'],
    [`{{${'('.repeat(5000)}1}}`, 'nested more than 500 deep'],
    ['{{repeat 99999999999 "a"}}', 'longer than'],
    ['{{until 99999999999}}', 'more than 1000000 items'],
    ['{{$s := repeat 9999999 "a"}}{{range 99999999999}}{{len $s}}{{end}}', 'steps'],
    ['{{$d := dict}}{{set $d "a" $d}}', 'contain themselves'],
  ])('case %#', (source, message) => {
    expect(() => render(source)).toThrow(TemplateError);
    expect(() => render(source)).toThrow(message);
  });

  test('the missing key modes', () => {
    expect(render('{{.x}}', { missingKey: 'zero' })).toBe('<no value>');
    expect(() => render('{{.x.y}}', { missingKey: 'zero' })).toThrow('nil pointer');
    expect(() => render('{{.x}}', { missingKey: 'error' })).toThrow('map has no entry for key "x"');
  });
});

test('templates of a set call one another', () => {
  const functions = { twice: fn(['int'], (value) => value * 2n) };
  const set = new TemplateSet({ functions }).parse('parts', '{{define "p"}}old{{end}}').parse('more', '{{define "p"}}{{twice .}}{{end}}');
  expect(set.parse('main', '{{template "p" 4}} {{.}}').render('main', 'data')).toBe('8 data');
});

test('a function that renders its own template meets the depth limit', () => {
  const functions = { again: fn([], (): string => renderTemplate('t', '{{again}}', null, { functions })) };
  expect(() => renderTemplate('t', '{{again}}', null, { functions })).toThrow(/deep/);
});

test('a pipeline keeps the type of its value', () => {
  expect(evaluatePipeline('ref', 'slice . 1', [1n, 2n])).toEqual([2n]);
});

test('a quoted string and a printed float read back as they were', () => {
  fc.assert(fc.property(fc.string({ unit: 'binary' }), (text) => render(`{{${quote(text)}}}`) === text));
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => Number(formatFloat(value, 'g')) === value && Number(formatFloat(value, 'e', 16)) === value));
});
