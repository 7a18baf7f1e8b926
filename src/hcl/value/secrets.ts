import { registerSecret } from '../../host/secrets.js';
import { containsSensitive } from './marks.js';
import { formatNum } from './number.js';
import { isMapping, isSequence, type Value } from './values.js';

/** Keeps the sensitive parts of a value out of every log; with `whole`, all of it. */
export function registerSensitive(value: Value, whole: boolean = false): void {
  const sensitive = whole || Boolean(value.sensitive);
  if (!sensitive && !containsSensitive(value)) return;
  if (value.kind === 'string') registerSecret(value.value);
  else if (value.kind === 'number') registerSecret(formatNum(value.value));
  else if (isSequence(value)) for (const item of value.items) registerSensitive(item, sensitive);
  else if (isMapping(value)) for (const item of value.entries.values()) registerSensitive(item, sensitive);
}
