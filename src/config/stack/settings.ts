import { diagnosticError, evaluate, tryConvert, type Attribute, type Scope } from '../../hcl/index.js';

export function textSetting(attribute: Attribute, scope: Scope): string {
  const value = tryConvert(evaluate(attribute.expression, scope), { kind: 'string' });
  if (value?.kind === 'string' && value.value.trim() !== '') return value.value;
  throw diagnosticError(`Invalid ${attribute.name}`, `${attribute.name} must be a known string that is not empty.`, attribute.expression);
}

/** False if it is absent or null. */
export function flagSetting(attribute: Attribute | undefined, scope: Scope): boolean {
  if (!attribute) return false;
  const value = tryConvert(evaluate(attribute.expression, scope), { kind: 'bool' });
  if (value?.kind === 'bool' || value?.kind === 'null') return value.kind === 'bool' && value.value;
  throw diagnosticError(`Invalid ${attribute.name}`, `${attribute.name} must be true or false.`, attribute.expression);
}
