import { containsSensitive, formatNum, isMapping, isSequence, type Value } from '../hcl/index.js';
import { registerSecret } from '../host/secrets.js';

/** Keeps the sensitive parts of a value out of every log. */
export function registerSensitive(value: Value, inside: boolean = false): void {
  const sensitive = inside || Boolean(value.sensitive);
  if (!sensitive && !containsSensitive(value)) return;
  if (value.kind === 'string') registerSecret(value.value);
  else if (value.kind === 'number') registerSecret(formatNum(value.value));
  else if (isSequence(value)) for (const item of value.items) registerSensitive(item, sensitive);
  else if (isMapping(value)) for (const item of value.entries.values()) registerSensitive(item, sensitive);
}
