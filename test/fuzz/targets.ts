import { compileGlob } from '../../src/graph/filter/glob.js';
import { parseFilter } from '../../src/graph/filter/parse.js';
import { customFormat } from '../../src/report/log-format/custom.js';
import { parseSource } from '../../src/source/address.js';
import { overrideSource } from '../../src/source/override.js';
import { caseFunctions } from '../../src/template/functions/cases.js';
import { dataFunctions } from '../../src/template/functions/data.js';
import { dictFunctions } from '../../src/template/functions/dicts.js';
import { listFunctions } from '../../src/template/functions/lists.js';
import { numberFunctions } from '../../src/template/functions/numbers.js';
import { regexpFunctions } from '../../src/template/functions/regexps.js';
import { semverFunctions } from '../../src/template/functions/semver.js';
import { stringFunctions } from '../../src/template/functions/strings.js';
import { renderTemplate } from '../../src/template/template.js';
import type { TemplateValue } from '../../src/template/value.js';
import { fileTargets } from './file-targets.js';
import type { Target } from './fuzzer.js';
import { hclTargets } from './hcl-targets.js';
import { jinjaTargets } from './jinja-targets.js';

// Only functions that compute: none of these touches the environment, the disk or the network.
const functions = { ...stringFunctions, ...caseFunctions, ...regexpFunctions, ...numberFunctions, ...listFunctions, ...dictFunctions, ...dataFunctions, ...semverFunctions };
const templateData = () => new Map<string, TemplateValue>([['s', 'text'], ['n', 3n], ['l', [1n, 'a', null]], ['m', new Map([['k', 1.5]])]]);

export const targets: Record<string, Target> = {
  ...hclTargets,
  ...fileTargets,
  ...jinjaTargets,
  filter: {
    seeds: ['./apps/** | !name=db*', '...^{./a b}...', '2...vpc...1', '[main...HEAD]... | type=unit', 'reading=**/[a-c]?.hcl', '(./x)...db', 'source=**acme/*'],
    words: ['|', '!', '...', '^', '{', '}', '[', ']', '(', ')', '=', '*', '**/', '?', './', '../', 'name=', 'type=', 'external=true', '[!a-', '3'],
    check(input) {
      compileGlob(input)('apps/eu-west-1/db');
      parseFilter(input);
    },
  },
  'log-format': {
    seeds: [
      '%time(format=rfc3339,color=yellow) %level(format=short,case=upper,width=6,align=center) %prefix(path=short-relative,prefix=\'[\',suffix="] ")%msg(escape=json)',
      '%interval %(content=\'a\',color=123)%t%tf-path(path=filename) %tf-command-args%% %n%time(format=\'Y-m-d H:i:sv\')',
    ],
    words: ['%', '(', ')', ',', '=', "'", '"', '%msg', '%level', '%time', 'width=', 'color=', 'format=', 'align=', 'path=', 'case=', 'gradient', 'preset', '256'],
    check(input) {
      const entry = { level: 'info', time: new Date(0), dir: '/live/a', program: '/bin/tofu', args: ['plan'] } as const;
      customFormat(input)(entry, { workingDir: '/live', absolutePaths: false, paint: (_color, text) => text })('a "message"');
    },
  },
  template: {
    seeds: [
      '{{- range $i, $v := .l }}{{ if eq $i 1 }}{{ continue }}{{ else if not $v }}{{ break }}{{ end }}{{ $v }}{{ else }}none{{ end -}}',
      '{{ define "t" }}{{ . | printf "%5.2v|%q" 0x1F }}{{ end }}{{ template "t" .s }}{{ block "b" .m }}{{ .k }}{{ end }}',
      '{{/* c */}}{{ with $x := index .m "k" }}{{ $x = (len `raw`) }}{{ slice $.s 1 2 }}{{ \'a\' }}{{ 1e3 }}{{ end }}',
      ...Object.keys(functions).flatMap((name) => [`{{ ${name} .s }}`, `{{ ${name} 2 .l }}`, `{{ ${name} "a" .s 1 }}`]),
    ],
    words: [
      '{{', '}}', '{{-', '-}}', '(', ')', '|', '"', '`', ':=', '$', '$x', '.', '.s', '.n', '.l', '.m', ' .m', ' .l', 'nil', ' 1', '1.5', '"%*d"', '""',
      '{{ if . }}', '{{ range 3 }}', '{{ else }}', '{{ end }}', '{{ template "t" . }}',
    ],
    check: (input) => void renderTemplate('fuzz', input, templateData(), { functions }),
  },
  source: {
    seeds: [
      'git::ssh://git@example.com:22/a/b.git//m/n?ref=v1&depth=1', 'git@example.com:a/b.git//m', 'github.com/a/b//m?ref=main', 'tfr:///a/b/c?version=1.0.0',
      's3::https://s3-eu-west-1.amazonaws.com/b/m.zip', 'https://user:pw@example.com/m.tar.gz?archive=zip', '../modules//vpc', 'file:///m%20n//a',
    ],
    words: ['::', '://', '//', '/', '..', '?', '&', '=', '@', ':', '%', '%zz', '%2f', '#', 'git::', 'C:\\', '[', '.git', 'bitbucket.org/', '.amazonaws.com/', 'www.googleapis.com/'],
    check(input) {
      parseSource(input, '/nowhere/live');
      overrideSource(input, { source: '/nowhere/modules', manyUnits: true });
    },
  },
};
