// Lays YAML out as sops does: four spaces, no folding, quotes only where they are needed.
import { escapeYamlCharacter } from '../../host/yaml-escape.js';
import { yamlTimestamp } from './read-yaml.js';
import type { Leaf, Mapping, Sequence, Tree } from './tree.js';

const indentWidth = 4;
const otherType =
  /^(~|null|true|false|y|n|yes|no|on|off|[-+]?\.(inf|nan)|[-+]?(0[xob][\da-f_]+|(\.\d[\d_]*|\d[\d_]*(\.[\d_]*)?)(e[-+]?\d+)?|\d[\d_]*(:[0-5]?\d)+(\.[\d_]*)?))?$/i;
const unprintable = /[^\n\x20-\x7e\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;

export function writeYaml(documents: readonly Mapping[]): string {
  return documents.map((document) => (isEmpty(document) ? '{}\n' : block(document, 0))).join('---\n');
}

function block(tree: Mapping | Sequence, indent: number): string {
  const margin = ' '.repeat(indent);
  const inner = (Math.floor(indent / indentWidth) + 1) * indentWidth;
  const rows = tree.kind === 'mapping' ? tree.entries : tree.items.map((value) => ({ key: undefined, value }));
  const lines = rows.map(({ key, value }) => {
    if (value.kind === 'comment') return `${margin}#${value.text}\n`;
    const [lead, depth] = key === undefined ? ['-', indent + 2] : [`${inlineString(key)}:`, inner];
    if (value.kind !== 'mapping' && value.kind !== 'sequence') return `${margin}${lead} ${scalar(value, depth)}\n`;
    if (isEmpty(value)) return `${margin}${lead} ${value.kind === 'mapping' ? '{}' : '[]'}\n`;
    return key === undefined ? `${margin}- ${block(value, depth).slice(depth)}` : `${margin}${lead}\n${block(value, depth)}`;
  });
  return lines.join('');
}

function isEmpty(tree: Mapping | Sequence): boolean {
  const children: readonly Tree[] = tree.kind === 'mapping' ? tree.entries.map(({ value }) => value) : tree.items;
  return children.every((child) => child.kind === 'comment');
}

function scalar({ kind, text }: Leaf, indent: number): string {
  if (kind === 'null') return 'null';
  if (kind === 'bool') return text.toLowerCase();
  if (kind === 'float') return float(Number(text));
  if (kind !== 'str') return text;
  // A block that starts with white space needs an indentation mark; quotes say the same more safely.
  if (!text.includes('\n') || /^\s| \n| $/.test(text) || text.replaceAll('\t', '').search(unprintable) >= 0) return inlineString(text);
  const chomp = !text.endsWith('\n') ? '-' : text.endsWith('\n\n') ? '+' : '';
  return [
    `|${chomp}`,
    ...text
      .replace(/\n$/, '')
      .split('\n')
      .map((line) => line && ' '.repeat(indent) + line),
  ].join('\n');
}

function float(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  const power = Number(exponent);
  return power < -4 || power >= 6 ? `${digits}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}` : String(value);
}

function inlineString(text: string): string {
  if (otherType.test(text) || yamlTimestamp.test(text) || text.includes('\n') || text.search(unprintable) >= 0) {
    return `"${text.replace(/["\\\n]/g, escapeYamlCharacter).replace(unprintable, escapeYamlCharacter)}"`;
  }
  const needsQuotes = /^([ #,[\]{}&*!|>'"%@`]|[-?:]( |$)|---|\.\.\.)|:( |$)| #| $/.test(text);
  return needsQuotes ? `'${text.replaceAll("'", "''")}'` : text;
}
