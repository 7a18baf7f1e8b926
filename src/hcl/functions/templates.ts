import { limits } from '../../host/limits.js';
import { diagnosticError, DiagnosticError } from '../diagnostics.js';
import { evaluate } from '../eval/evaluate.js';
import { ArgumentError, fixedScope, type CallContext } from '../eval/scope.js';
import { references } from '../eval/references.js';
import { parseTemplate } from '../syntax/parse.js';
import { isIdentifier } from '../syntax/scanner.js';
import type { Expression } from '../syntax/tree.js';
import { convert, DYNAMIC, LimitError, STRING, ValueError, type MappingValue, type Value } from '../value/index.js';
import { defineFunction } from './define.js';
import { decodeFile, locate, readRecorded } from './files.js';
import { findHost } from './host.js';
import { opaque, param } from './parameters.js';

const varsParam = param.mapping('vars', DYNAMIC, opaque);

export const templateFunctions = {
  templatefile: defineFunction({
    params: [param.string('path'), varsParam],
    result: DYNAMIC,
    body([given, vars], context) {
      const path = locate(given, context);
      return render(() => parseOnce(readRecorded(path, context), path), vars, context);
    },
  }),

  templatestring: defineFunction({
    params: [param.string('template'), varsParam],
    result: STRING,
    body([text, vars], context) {
      const result = render(() => parseTemplate(text, '<templatestring>'), vars, context);
      if (result.kind === 'null') throw new ValueError('the template gave null instead of a string');
      return convert(result, STRING);
    },
  }),
};

const parsed = new Map<string, { bytes: Buffer; template: Expression }>();

function parseOnce(bytes: Buffer, path: string): Expression {
  const known = parsed.get(path);
  if (known?.bytes.equals(bytes)) return known.template;
  const template = parseTemplate(decodeFile(bytes, path), path);
  parsed.set(path, { bytes, template });
  return template;
}

// Evaluation is synchronous, so one counter serves every unit.
let depth = 0;

function render(load: () => Expression, { entries }: MappingValue, context: CallContext): Value {
  if (depth >= limits.templateDepth) {
    throw new LimitError(`templates render one another more than ${limits.templateDepth} levels deep, which is the limit`);
  }
  const invalid = [...entries.keys()].find((name) => !isIdentifier(name));
  if (invalid !== undefined) throw new ArgumentError(1, `${JSON.stringify(invalid)} is not a valid variable name`);
  const scope = { ...fixedScope(entries, context.scope), functionHost: findHost(context) };
  depth++;
  try {
    const template = load();
    // As in TF, a variable must be given even if only an untaken branch uses it.
    const missing = references(template).find(({ path }) => !entries.has(path[0]!));
    if (missing) throw diagnosticError('Missing template variable', `The vars map has no key ${JSON.stringify(missing.path[0])}.`, missing.range);
    return evaluate(template, scope);
  } catch (error) {
    const isRepeat = error instanceof DiagnosticError && error.diagnostic.chain?.at(-1)?.range === context.range;
    throw error instanceof DiagnosticError && !isRepeat ? error.via(`rendered by ${context.name} at`, context.range) : error;
  } finally {
    depth--;
  }
}
