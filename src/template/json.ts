// JSON as Go's encoding/json reads and writes it.
import { visit } from './limits.js';
import { GoObject, sortedEntries, type TemplateValue } from './value.js';

export interface JsonStyle {
  /** Spaces for each level; without it, everything is on one line. */
  readonly indent?: number;
  /** Leaves `<`, `>` and `&` as they are. */
  readonly raw?: boolean;
}

export function formatJson(value: TemplateValue, style: JsonStyle = {}): string {
  const step = ' '.repeat(style.indent ?? 0);
  const unsafe = style.raw ? /[\u2028\u2029]/g : /[<>&\u2028\u2029]/g;
  const write = (item: TemplateValue, margin: string): string => {
    visit(item);
    if (item instanceof GoObject) return write(item.plain(), margin);
    if (typeof item === 'string') {
      return JSON.stringify(item).replace(unsafe, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
    }
    if (typeof item === 'number' && !Number.isFinite(item)) throw new Error(`json: unsupported value: ${item}`);
    if (item === null || typeof item !== 'object') return String(item);
    const inner = margin + step;
    const parts = Array.isArray(item)
      ? item.map((element) => write(element, inner))
      : sortedEntries(item).map(([key, element]) => `${write(key, inner)}:${step ? ' ' : ''}${write(element, inner)}`);
    const body = step && parts.length > 0 ? `\n${inner}${parts.join(`,\n${inner}`)}\n${margin}` : parts.join(',');
    return Array.isArray(item) ? `[${body}]` : `{${body}}`;
  };
  return write(value, '');
}

/** Every number becomes a float, as in Go. */
export function parseJson(text: string): TemplateValue {
  const toMaps = (_: string, item: unknown): unknown =>
    (item && typeof item === 'object' && !Array.isArray(item) ? new Map(Object.entries(item)) : item);
  return JSON.parse(text, toMaps) as TemplateValue;
}
