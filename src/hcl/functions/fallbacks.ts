// `try` and `can`, which evaluate their own arguments.
import { isRecoverable, type DiagnosticError } from '../diagnostics.js';
import type { LazyFunction } from '../eval/scope.js';
import type { Expression } from '../syntax/tree.js';
import {
  BOOL, containsSensitive, containsUnknown, FALSE, markSensitive, TRUE, UNKNOWN, unknownValue, ValueError, type Value,
} from '../value/index.js';

export const fallbackFunctions: Record<'try' | 'can', LazyFunction> = {
  try: {
    lazy: true,
    call(args, context) {
      if (args.length === 0) throw new ValueError('at least one argument is required');
      const faults: DiagnosticError[] = [];
      for (const [index, arg] of args.entries()) {
        try {
          const value = arg();
          return mayFailLater(value, context.args[index]) ? markSensitive(UNKNOWN, containsSensitive(value)) : value;
        } catch (error) {
          if (!isRecoverable(error)) throw error;
          faults.push(error);
        }
      }
      const causes = faults.map(({ diagnostic }) => `\n- ${diagnostic.summary}: ${diagnostic.detail}`);
      throw new ValueError(`no expression succeeded:${causes.join('')}`.replace(/\.$/, ''));
    },
  },

  can: {
    lazy: true,
    call([arg, extra], context) {
      if (!arg || extra) throw new ValueError('exactly one argument is required');
      try {
        return mayFailLater(arg(), context.args[0]) ? unknownValue(BOOL) : TRUE;
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        return FALSE;
      }
    },
  },
};

/** An operation on an unknown may fail once it is known. A plain reference that reached a known collection has none left to do. */
function mayFailLater(value: Value, expression: Expression | undefined): boolean {
  return value.kind === 'unknown' || (containsUnknown(value) && !isPlainReference(expression));
}

function isPlainReference(expression: Expression | undefined): boolean {
  let step = expression;
  while (step?.kind === 'attribute' || (step?.kind === 'index' && step.key.kind === 'literal')) step = step.target;
  return step?.kind === 'variable';
}
