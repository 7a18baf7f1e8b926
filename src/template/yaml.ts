// Reads YAML with the types that Go's YAML package gives its scalars.
import { isAlias, isMap, isScalar, isSeq, visit, type LineCounter, type Node } from 'yaml';
import { TfoError } from '../host/errors.js';
import { formatValue } from './format.js';
import { templateLimits } from './limits.js';
import type { TemplateValue } from './value.js';
import { parseDocument } from './yaml-document.js';
import { resolvePlainScalar } from './yaml-scalar.js';

export { formatYaml } from './yaml-writer.js';

/** The first document of a text. */
export function parseYaml(text: string, name: string): TemplateValue {
  const source = new YamlSource(text, name);
  return source.value(source.root);
}

export type YamlNode = Node | undefined;

export interface YamlEntry {
  readonly key: string;
  readonly keyNode: Node;
  readonly node: YamlNode;
}

/** A parsed document, for readers that need lines. Aliases and `<<` are resolved on the way. */
export class YamlSource {
  readonly root: YamlNode;
  private readonly lines: LineCounter;
  private readonly targets = new Map<Node, Node>();
  /** Nodes that may still be read: every one that is written, and a bounded number more through aliases. */
  private allowance: number;

  constructor(
    text: string,
    readonly name: string,
  ) {
    this.allowance = text.length * 4 + templateLimits.items / 4;
    const { document, lines } = parseDocument(text, name);
    this.lines = lines;
    const anchors = new Map<string, Node>();
    visit(document ?? null, {
      Node: (_, node) => {
        if (isAlias(node)) {
          this.targets.set(node, anchors.get(node.source) ?? this.fail(node, `no anchor named "${node.source}" comes before this alias`));
        }
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    this.root = this.resolve(document?.contents);
  }

  position(node: YamlNode): { line: number; column: number } {
    const { line, col } = this.lines.linePos(node?.range?.[0] ?? 0);
    return { line: Math.max(line, 1), column: col };
  }

  fail(node: YamlNode, reason: string): never {
    throw new TfoError(`${this.name}:${this.position(node).line}: ${reason}`);
  }

  kind(node: YamlNode): 'map' | 'list' | 'scalar' | 'null' {
    return isMap(node) ? 'map' : isSeq(node) ? 'list' : this.value(node) === null ? 'null' : 'scalar';
  }

  /** A scalar as it is written, whatever its type. */
  text(node: YamlNode): string {
    return isScalar(node) ? (node.source ?? '') : '';
  }

  items(node: YamlNode): YamlNode[] {
    return isSeq(node) ? node.items.map((item) => this.resolve(item)) : [];
  }

  /** A key that is given twice is an error, unless the last may win. */
  entries(node: YamlNode, { lastWins = false, depth = 0 } = {}): YamlEntry[] {
    if (!isMap(node)) return [];
    this.checkDepth(node, depth);
    const entries = new Map<string, YamlEntry>();
    const own = new Set<string>();
    for (const pair of node.items) {
      const [keyNode, value] = [this.resolve(pair.key), this.resolve(pair.value)];
      if (!isScalar(keyNode)) this.fail(keyNode ?? node, 'a key must be a scalar. A value that starts with {{ needs quotes.');
      const key = this.text(keyNode);
      if (key === '<<' && keyNode.type === 'PLAIN') {
        for (const merged of isSeq(value) ? this.items(value) : [value]) {
          if (!isMap(merged)) this.fail(keyNode, '<< takes a map or a list of maps');
          for (const entry of this.entries(merged, { lastWins, depth: depth + 1 })) if (!entries.has(entry.key)) entries.set(entry.key, entry);
        }
      } else {
        if (own.has(key) && !lastWins) this.fail(keyNode, `the key "${key}" is given twice`);
        own.add(key);
        entries.set(key, { key, keyNode, node: value });
      }
    }
    return [...entries.values()];
  }

  value(node: YamlNode, depth = 0): TemplateValue {
    this.checkDepth(node, depth);
    if (isSeq(node)) return this.items(node).map((item) => this.value(item, depth + 1));
    if (isMap(node)) return new Map(this.entries(node).map((entry) => [entry.key, this.value(entry.node, depth + 1)]));
    if (!isScalar(node)) return null;
    const [text, tag] = [this.text(node), /^tag:yaml\.org,2002:(.*)/.exec(node.tag ?? '')?.[1]];
    if (tag === 'binary') return Buffer.from(text, 'base64').toString();
    if (tag === 'float') return Number(formatValue(resolvePlainScalar(text)).replace('Inf', 'Infinity'));
    return (tag ? tag !== 'str' : node.type === 'PLAIN' && !node.tag) ? resolvePlainScalar(text) : text;
  }

  private resolve(item: unknown): YamlNode {
    const node = (item ?? undefined) as YamlNode;
    if (--this.allowance < 0) this.fail(node, 'aliases expand to too many values');
    return isAlias(node) ? this.targets.get(node) : node;
  }

  private checkDepth(node: YamlNode, depth: number): void {
    if (depth > templateLimits.depth) this.fail(node, `this value contains itself, or is nested more than ${templateLimits.depth} deep`);
  }
}
