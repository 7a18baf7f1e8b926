import { diagnosticError, type SourceRange } from '../../hcl/index.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { CommandFailure } from '../queue.js';

/** Whether one of these Go regular expressions matches the failure, as printed or with TF's line wrapping undone. */
export async function matchesFailure(patterns: readonly string[], failure: unknown, range?: SourceRange): Promise<boolean> {
  if (patterns.length === 0) return false;
  const { compileRegexp } = await import('../../hcl/functions/go/regexp.js');
  const printed = failure instanceof CommandFailure ? `${failure.output}\nexit status ${failure.exitCode}` : errorMessage(failure);
  const texts = [printed, printed.replace(/\s+/g, ' ')];
  try {
    return patterns.map(compileRegexp).some((regexp) => texts.some((text) => regexp.matcher(text).find()));
  } catch (error) {
    throw error instanceof TfoError ? diagnosticError('Invalid error pattern', error.message, range) : error;
  }
}
