// Reads a sops file in YAML or JSON, keeping the order of keys, on which the MAC depends.
import { isMap, isScalar, isSeq, LineCounter, parseAllDocuments, type Scalar } from 'yaml';
import { TfoError } from '../../host/errors.js';
import type { Entry, Leaf, Mapping, SopsFile, Tree } from './tree.js';

export const yamlTimestamp = /^\d{4}-\d\d?-\d\d?([Tt ]\d\d?:\d\d?:\d\d?(\.\d+)?(Z|[-+]\d\d:\d\d)?)?$/;

export function readYaml(text: string, path: string): SopsFile {
  const lines = new LineCounter();
  const metadata = new Map<string, string>();
  const documents = [...parseAllDocuments(text, { intAsBigInt: true, lineCounter: lines, prettyErrors: false, uniqueKeys: false })].map(
    (document): Mapping => {
      const [error] = document.errors;
      if (error) throw new TfoError(`${path}:${lines.linePos(error.pos[0]).line}: ${error.message}`);
      const root = toTree(document.contents, path);
      const entries = root.kind === 'mapping' ? root.entries : [];
      for (const { key, value } of entries) if (key === 'sops') flatten(value, '', metadata);
      const own = entries.filter(({ key }) => key !== 'sops');
      return { kind: 'mapping', entries: [...commentEntries(document.commentBefore), ...own, ...commentEntries(document.comment)] };
    },
  );
  return { documents, metadata };
}

function toTree(node: unknown, path: string): Tree {
  if (isMap(node)) {
    const entries = node.items.flatMap(({ key, value }): Entry[] => {
      if (!isScalar(key)) throw new TfoError(`${path}: sops takes only plain keys.`);
      return [...commentEntries(key.commentBefore), { key: String(key.value), value: toTree(value, path) }];
    });
    return { kind: 'mapping', entries: [...commentEntries(node.commentBefore), ...entries, ...commentEntries(node.comment)] };
  }
  if (isSeq(node)) {
    const items = node.items.flatMap((item) => [...(isScalar(item) ? comments(item.commentBefore) : []), toTree(item, path)]);
    return { kind: 'sequence', items: [...comments(node.commentBefore), ...items, ...comments(node.comment)] };
  }
  if (isScalar(node)) return toLeaf(node);
  if (node === null) return { kind: 'null', text: '' };
  throw new TfoError(`${path}: the file holds a YAML alias, which sops never writes.`);
}

function toLeaf({ value, type }: Scalar): Leaf {
  if (value === null) return { kind: 'null', text: '' };
  if (typeof value === 'boolean') return { kind: 'bool', text: value ? 'True' : 'False' };
  if (typeof value === 'bigint') return { kind: 'int', text: String(value) };
  if (typeof value === 'number')
    return { kind: 'float', text: value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 }) };
  const text = String(value);
  return { kind: type === 'PLAIN' && yamlTimestamp.test(text) ? 'time' : 'str', text };
}

function comments(block: string | null | undefined): Leaf[] {
  return (block ?? '')
    .split(/\r?\n/)
    .filter(Boolean)
    .map((text) => ({ kind: 'comment', text }));
}

function commentEntries(block: string | null | undefined): Entry[] {
  return comments(block).map((value) => ({ value }));
}

function flatten(tree: Tree, name: string, into: Map<string, string>): void {
  if (tree.kind === 'sequence') tree.items.forEach((item, index) => flatten(item, `${name}__list_${index}`, into));
  else if (tree.kind !== 'mapping') into.set(name, tree.text);
  else for (const { key, value } of tree.entries) if (key !== undefined) flatten(value, name ? `${name}__map_${key}` : key, into);
}
