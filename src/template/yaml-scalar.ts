import { parseFloatLiteral, parseIntLiteral } from './syntax/literals.js';
import { parseTime } from './time/layout.js';
import { GoTime } from './time/time.js';
import { utc } from './time/zone.js';
import type { TemplateValue } from './value.js';

const timestampLayouts = ['2006-1-2T15:4:5Z07:00', '2006-1-2t15:4:5Z07:00', '2006-1-2 15:4:5', '2006-1-2'];

/** What a scalar without quotes means to Go's YAML package. */
export function resolvePlainScalar(text: string): TemplateValue {
  if (/^(|~|null|Null|NULL)$/.test(text)) return null;
  if (/^(true|True|TRUE|false|False|FALSE)$/.test(text)) return /^t/i.test(text);
  if (!/^[-+.\d]/.test(text)) return text;
  if (/^[-+]?\.(inf|Inf|INF)$/.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  if (/^\.(nan|NaN|NAN)$/.test(text)) return NaN;
  for (const layout of /^\d{4}-/.test(text) ? timestampLayouts : []) {
    const moment = parseTime(layout, text, utc);
    if (moment) return new GoTime(moment);
  }
  const bare = text.replaceAll('_', '');
  if (/^[1-9]\d{18,19}$/.test(bare) && BigInt(bare) < 2n ** 64n) return BigInt(bare);
  return parseIntLiteral(bare) ?? (/^[-+.\deE]+$/.test(bare) ? parseFloatLiteral(bare) : undefined) ?? text;
}
