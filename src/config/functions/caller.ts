// What a function may ask about its caller. Each question marks the result as depending on the answer.
import { hostOf } from '../../hcl/functions/index.js';
import type { CallContext } from '../../hcl/index.js';
import { VARIES_BY_RUN, VARIES_BY_UNIT } from '../cells.js';
import type { Evaluation } from '../evaluation.js';
import type { LayerScope } from '../scope.js';
import type { Unit } from '../unit.js';

export function scopeOf(context: CallContext): LayerScope {
  return hostOf(context) as LayerScope;
}

/** The unit that includes the calling file. */
export function unitOf(context: CallContext): Unit {
  const { unit, evaluation } = scopeOf(context).layer;
  evaluation.varies(VARIES_BY_UNIT);
  return unit;
}

export function runOf(context: CallContext): Evaluation {
  const { evaluation } = scopeOf(context).layer;
  evaluation.varies(VARIES_BY_RUN);
  return evaluation;
}
