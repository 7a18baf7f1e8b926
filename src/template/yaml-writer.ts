// Writes YAML in the layout of Go's YAML package, since what templates print ends up in users' files.
import { escapeYamlCharacter } from '../host/yaml-escape.js';
import { formatValue } from './format.js';
import { visit } from './limits.js';
import { GoTime } from './time/time.js';
import { compareStrings, GoObject, type TemplateValue } from './value.js';
import { resolvePlainScalar } from './yaml-scalar.js';

/** With an indent of 2, a list stays level with its key. */
export function formatYaml(value: TemplateValue, { indent = 4 }: { readonly indent?: 2 | 4 } = {}): string {
  const write = (item: TemplateValue, column: number, step: number): string => {
    visit(item);
    if (!isBlock(item)) return scalar(item, ' '.repeat(column || indent), step);
    const deeper = column - (column % indent) + indent;
    const lines = Array.isArray(item)
      ? item.map((element) => `- ${write(element, column + 2, 2)}`)
      : [...item].sort(([left], [right]) => compareKeys(left, right)).map(([key, element]) => {
          const inner = indent === 2 && Array.isArray(element) ? column : deeper;
          return `${inlineString(key)}:${isBlock(element) ? `\n${' '.repeat(inner)}` : ' '}${write(element, inner, inner - column)}`;
        });
    return lines.join(`\n${' '.repeat(column)}`);
  };
  const scalar = (item: TemplateValue, margin: string, step: number): string => {
    if (item instanceof GoTime) return item.plain();
    if (item instanceof GoObject) return scalar(item.plain(), margin, step);
    if (typeof item === 'string') {
      return item.includes('\n') && !/ (\n|$)/.test(item) && !item.match(unprintable) ? literal(item, margin, step) : inlineString(item);
    }
    if (typeof item === 'number') return formatValue(item).replace(/\+?Inf/, '.inf').replace('NaN', '.nan');
    return Array.isArray(item) ? '[]' : item instanceof Map ? '{}' : String(item);
  };
  return `${write(value, 0, indent)}\n`;
}

const unprintable = /[^\t\n -~\u00a0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;

function isBlock(value: TemplateValue): value is TemplateValue[] | Map<string, TemplateValue> {
  return Array.isArray(value) ? value.length > 0 : value instanceof Map && value.size > 0;
}

/** `step` is how far the text is indented from what holds it. */
function literal(text: string, margin: string, step: number): string {
  const chomping = !text.endsWith('\n') ? '-' : text === '\n' || text.endsWith('\n\n') ? '+' : '';
  const lines = text.replace(/\n$/, '').split('\n');
  return `|${/^[ \n]/.test(text) ? step : ''}${chomping}\n${lines.map((line) => line && margin + line).join('\n')}`;
}

function inlineString(text: string): string {
  // Readers of YAML 1.1 take these for booleans and base-60 numbers.
  const older = /^([yYnN]|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF|<<|[-+]?\d[\d_]*(:[0-5]?\d)+(\.[\d_]*)?)$/.test(text);
  if (older || resolvePlainScalar(text) !== text || /[\t\n]/.test(text) || text.match(unprintable)) {
    return `"${text.replace(/["\\\t\n]/g, escapeYamlCharacter).replace(unprintable, escapeYamlCharacter)}"`;
  }
  return /^(---|\.\.\.|[-?]( |$)|[ #,[\]{}&*!|>'"%@`])|:( |$)| #| $/.test(text) ? `'${text.replaceAll("'", "''")}'` : text;
}

/** Runs of digits count as numbers, and come after symbols and before letters. */
function compareKeys(left: string, right: string): number {
  const [first, second] = [left.match(/\d+|[^]/gu) ?? [], right.match(/\d+|[^]/gu) ?? []];
  const at = first.findIndex((part, index) => part !== second[index]);
  const [one, other] = [first[at], second[at]];
  if (one === undefined || other === undefined) return first.length - second.length;
  const letters = Number(/\p{L}/u.test(one)) - Number(/\p{L}/u.test(other));
  if (letters !== 0) return /\d/.test(first[at - 1] ?? '') ? -letters : letters;
  const size = (part: string): number => (/\d/.test(part) ? Number(part) : -1);
  return size(one) - size(other) || (size(one) < 0 ? compareStrings(one, other) : one.length - other.length);
}
