// The template functions that Task adds to Sprig's.
import { availableParallelism } from 'node:os';
import { delimiter, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { cleanPath } from '../../hcl/functions/go/filepath.js';
import type { Environment } from '../../host/environment.js';
import { toPosix } from '../../host/paths.js';
import { formatValue, quote } from '../../template/format.js';
import { fn, type TemplateFunctions } from '../../template/function.js';
import { randomInt } from '../../template/functions/numbers.js';
import { sprigFunctions } from '../../template/functions/sprig.js';
import { joinUrlPath } from '../../template/functions/urls.js';
import { withMustForms } from '../../template/functions/variants.js';
import { visit } from '../../template/limits.js';
import { sortedEntries, stringList, typeName, type TemplateValue } from '../../template/value.js';
import { formatYaml, parseYaml } from '../../template/yaml.js';
import { currentProcessor, currentSystem } from '../platform.js';
import { shellQuote, splitFields } from '../shell/words.js';

export function taskFunctions(env: Environment, workingDir: string): TemplateFunctions {
  const sprig = sprigFunctions(env);
  const fromSlash = fn(['string'], (path) => path.replaceAll('/', sep));
  const toSlash = fn(['string'], toPosix);
  const exeExt = fn([], () => (process.platform === 'win32' ? '.exe' : ''));
  return {
    ...sprig,
    ...withMustForms(
      { fromYaml: fn(['string'], (text) => parseYaml(text, 'fromYaml')), toYaml: fn(['any'], (value) => formatYaml(value)) },
      { fromYaml: () => null },
    ),
    OS: fn([], currentSystem),
    ARCH: fn([], currentProcessor),
    numCPU: fn([], () => BigInt(availableParallelism())),
    catLines: fn(['string'], (text) => text.replace(/\r?\n/g, ' ')),
    splitLines: fn(['string'], (text) => stringList(text.split(/\r?\n/))),
    fromSlash,
    FromSlash: fromSlash,
    toSlash,
    ToSlash: toSlash,
    exeExt,
    ExeExt: exeExt,
    IsSH: fn([], () => true),
    shellQuote: fn(['string'], shellQuote),
    q: fn(['string'], shellQuote),
    splitArgs: fn(['string'], (text) => stringList(splitFields(text, env))),
    joinPath: fn(['...string'], (...parts) => (parts.some(Boolean) ? cleanPath(join(...parts)) : '')),
    joinEnv: fn(['...string'], (...parts) => parts.join(delimiter)),
    joinUrl: fn(['...string'], (base = '', ...parts) => joinUrlPath(base, ...parts)),
    absPath: fn(['string'], (path) => resolve(workingDir, path)),
    relPath: fn(['string', 'string'], (from, to) => {
      if (isAbsolute(from) !== isAbsolute(to)) throw new Error(`can't make ${to} relative to ${from}`);
      return relative(resolve(workingDir, from), resolve(workingDir, to)) || '.';
    }),
    merge: fn(['map', '...map'], (...maps) => new Map(maps.flatMap((map) => [...map]))),
    spew: fn(['...any'], (...values) => values.map((value) => `${dump(value, '')}\n`).join('')),
    uuid: sprig['uuidv4']!,
    randIntN: fn(['int'], (bound) => randomInt(0n, bound)),
  };
}

/** A value with its types and sizes, for debugging. */
function dump(value: TemplateValue, margin: string): string {
  visit(value);
  const type = `(${value === null ? 'interface {}' : typeName(value)})`;
  if (typeof value === 'string') return `${type} ${value && `(len=${Buffer.byteLength(value)}) `}${quote(value)}`;
  if (!Array.isArray(value) && !(value instanceof Map)) return `${type} ${formatValue(value)}`;
  const inner = `${margin} `;
  const lines = Array.isArray(value)
    ? value.map((item) => dump(item, inner))
    : sortedEntries(value).map(([key, item]) => `${dump(key, inner)}: ${dump(item, inner)}`);
  if (lines.length === 0) return `${type} {\n${margin}}`;
  return `${type} (len=${lines.length}${Array.isArray(value) ? ` cap=${lines.length}` : ''}) {\n${inner}${lines.join(`,\n${inner}`)}\n${margin}}`;
}
