import { createPublicKey, X509Certificate } from 'node:crypto';
import { compareSync } from 'bcryptjs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quote } from '../../src/template/format.js';
import { render } from './support.js';

test.each([
  ['{{abbrev 5 "hello world"}} {{trunc -3 "hello"}} {{substr 1 3 "hello"}} {{initials "a bc"}} {{trimAll "$-" "$-a-$"}}', 'he... llo el ab a'],
  ['{{title "a foo-bar a_b"}} {{snakecase "HTTPServer"}} {{kebabcase "Bld4Floor3rd"}} {{camelcase "my-app_name"}}', 'A Foo-Bar A_b http_server bld4-floor-3rd MyAppName'],
  ['{{wrap 3 "aa bb"}}|{{nindent 2 "a\\nb"}}|{{replace "a" "$&" "aa"}}|{{quote 1 .n "a"}}', 'aa\nbb|\n  a\n  b|$&$&|"1" "a"'],
  ['{{splitn "," 2 "a,b,c"}} {{join "+" .l}} {{sortAlpha (list 2 "a" 10)}}', 'map[_0:a _1:b,c] 1+a [10 2 a]'],
  ['{{add 1 "2" 3.5}} {{div 7 2}} {{int "010"}} {{atoi "010"}} {{addf 0.1 0.2}} {{divf 1 4}} {{round 1.256 2}}', '6 3 8 10 0.3 0.25 1.26'],
  ['{{add 9007199254740992 1}} {{untilStep 5 0 -2}} {{seq 0 2 5}}', '9007199254740993 [5 3 1] 0 2 4'],
  ['{{$l := list 1 2 2 3}}{{uniq $l}} {{without $l 2}} {{chunk 3 $l}} {{mustRest $l}} {{has 1.0 $l}}', '[1 2 3] [1 3] [[1 2 2] [3]] [2 2 3] false'],
  ['{{merge (dict "a" 0 "b" 1) (dict "a" 1 "b" 2)}} {{mergeOverwrite .m (dict "a" (dict "x" 1))}} {{dig "a" "q" 7 .m}}', 'map[a:1 b:1] map[a:map[b:c x:1] z:1] 7'],
  ['{{.x | default "d"}} {{coalesce 0 "" 2}} {{kindOf .l}} {{typeOf (splitList "," "a")}}', 'd 2 slice []string'],
  ['{{toJson .m}} {{toJson "<"}} {{toRawJson "<"}} {{fromJson "[1000000]"}} {{fromJson "x"}}', '{"a":{"b":"c"},"z":1} "\\u003c" "<" [1e+06] <no value>'],
  ['{{regexReplaceAll "a(x*)b" "-ab-axb-" "${1}W"}} {{regexSplit "," "a,b,c" 2}} {{regexFindAll "\\\\d" "a1b2" -1}}', '-W-xW- [a b,c] [1 2]'],
  ['{{b32enc "hi"}} {{adler32sum "hello"}} {{derivePassword 1 "long" "password" "user" "example.com"}}', 'NBUQ==== 103547413 ZedaFaxcZaso9*'],
  ['{{$t := toDate "2006-01-02T15:04Z07:00" "2024-02-29T13:04Z"}}{{dateInZone "Mon Jan _2 3:04PM MST" $t "America/New_York"}}', 'Thu Feb 29 8:04AM EST'],
  ['{{$t := toDate "06-1-2 MST" "24-2-29 UTC"}}{{dateModify "-1.5h" $t}} {{$t.Month}} {{unixEpoch $t}} {{duration "95"}}', '2024-02-28 22:30:00 +0000 UTC February 1709164800 1m35s'],
  ['{{range list "^1.2" "~1.3" ">1.2" "1 - 1.2" "<1 || 1.x" "^0"}}{{semverCompare . "1.2.9"}} {{end}}{{(semver "v1.2.3-a").IncMinor}}', 'true false false true true false 1.3.0'],
  ['{{(urlParse "https://u@h:80/a%20b?q").path}} {{urlJoin (dict "scheme" "http" "host" "h" "path" "a b")}}', '/a b http://h/a%20b'],
  ['{{env "GIVEN"}} {{expandenv "$GIVEN${NOPE}"}} {{dir "a/b/"}} {{ext "a.b/c.d"}} {{clean "a/../b/"}}', 'yes yes a/b .d b'],
])('%s', (source, text) => expect(render(source)).toBe(text));

test('the must forms fail where the plain ones give nothing', () => {
  expect(() => render('{{mustFromJson "x"}}')).toThrow('JSON');
  expect(() => render('{{mustToDate "2006" "x"}}')).toThrow('cannot parse');
});

test('encodings read back', () => {
  const there = ['b64enc | b64dec', 'b32enc | b32dec', 'toJson | fromJson', 'encryptAES "k" | decryptAES "k"'];
  fc.assert(fc.property(fc.string({ unit: 'grapheme' }), fc.constantFrom(...there), (text, way) => render(`{{${quote(text)} | ${way}}}`) === text));
});

test('a password hash verifies', () => {
  expect(compareSync('secret', render('{{bcrypt "secret"}}'))).toBe(true);
});

test('a certificate is signed by its authority and names its hosts', () => {
  const source = `{{$ca := genCAWithKey "root" 1 (genPrivateKey "ecdsa")}}
    {{- $ca = buildCustomCert (b64enc $ca.Cert) (b64enc $ca.Key)}}
    {{- $leaf := genSignedCert "web" (list "10.0.0.1" "::1") (list "web.test") 1 $ca}}{{$ca.Cert}}|{{$leaf.Cert}}|{{$leaf.Key}}`;
  const [ca, leaf, key] = render(source).split('|');
  const [authority, certificate] = [new X509Certificate(ca), new X509Certificate(leaf)];
  expect([authority.ca, certificate.ca, certificate.checkIssued(authority), certificate.verify(authority.publicKey)]).toEqual([true, false, true, true]);
  expect([certificate.checkHost('web.test'), certificate.checkIP('10.0.0.1'), certificate.checkIP('::1')]).toEqual(['web.test', '10.0.0.1', '::1']);
  expect(certificate.publicKey.equals(createPublicKey(key))).toBe(true);
});
