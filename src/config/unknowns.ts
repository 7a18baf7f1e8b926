import { containsUnknown, type SourceRange, type Value } from '../hcl/index.js';
import { UnknownValueError } from './errors.js';
import type { Evaluation } from './evaluation.js';
import { cellsBehind, outputsOf } from './trace.js';

/** The value, or an UnknownValueError that names the unknown outputs behind it. With `outermost`, what is inside it may be unknown. */
export function requireKnown(
  evaluation: Evaluation,
  setting: string,
  range: SourceRange,
  compute: () => Value,
  depth?: 'outermost',
): Value {
  const value = compute();
  if (depth ? value.kind !== 'unknown' : !containsUnknown(value)) return value;
  const unknown = outputsOf(cellsBehind(evaluation.traced(compute).cell)).filter((output) => containsUnknown(output.value));
  throw new UnknownValueError(
    setting,
    unknown.map(({ label, configPath, name }) => ({ label, configPath, name })),
    range,
  );
}
