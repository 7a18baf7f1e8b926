// Any YAML document: the library gives the tree, and TF's rules give it meaning.
import { createRequire } from 'node:module';
import type { Document, ParsedNode, Scalar, YAMLError, YAMLMap } from 'yaml';
import { limits } from '../../../host/limits.js';
import { checkNesting, isMapping, LimitError, NULL, objectValue, stringValue, tupleValue, ValueError, type Value } from '../../value/index.js';
import { keyText, resolveBlock, resolvePlain, resolveTagged } from './scalars.js';

type Library = typeof import('yaml');
const standardTag = 'tag:yaml.org,2002:';
const mostRepairs = 100;
// What the library's tree takes for a dense document, with some to spare.
const heapBytesPerCharacter = 140;

/** `text` has only LF line endings. */
export function decodeFullYaml(text: string): Value {
  checkMemory(text);
  const yaml = createRequire(import.meta.url)('yaml') as Library;
  const { document, source } = parseLeniently(yaml, text);
  if (!document.contents) throw new ValueError('the YAML text holds no document');
  return new TreeReader(yaml, source).read(document.contents, 0);
}

function checkMemory({ length }: string): void {
  if (length < 500_000 || length * heapBytesPerCharacter < process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit) return;
  const needed = Math.ceil((length * heapBytesPerCharacter) / 2 ** 20);
  throw new LimitError(`the YAML text is too large for Node's heap; set NODE_OPTIONS=--max-old-space-size=${needed}`);
}

/** TF accepts lines inside brackets or quotes at any indentation. There it means nothing, so it is added where the library misses it. */
function parseLeniently(yaml: Library, text: string): { document: Document.Parsed; source: string } {
  let [source, firstFault] = [text, undefined as ValueError | undefined];
  for (let repairs = 0; ; repairs++) {
    const document = yaml.parseDocument(source, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, logLevel: 'error' });
    const error = document.errors.find(({ message }) => !message.startsWith('Comments must be separated'));
    if (!error) return { document, source };
    if (error.code === 'RESOURCE_EXHAUSTION') checkNesting(Infinity);
    const fault = faultAt(source, error.pos[0], describe(error));
    firstFault ??= fault;
    const isCutShort = /^(Flow \w+ in block collection must be sufficiently indented|Missing closing .quote)/.test(error.message);
    const lineStart = error.code === 'MISSING_CHAR' ? source.indexOf('\n', error.pos[0]) + 1 : source.lastIndexOf('\n', error.pos[0] - 1) + 1;
    if (!isCutShort || lineStart === 0 || lineStart === source.length || repairs === mostRepairs) throw firstFault;
    source = `${source.slice(0, lineStart)}${' '.repeat(64)}${source.slice(lineStart)}`;
  }
}

function describe({ code, message }: YAMLError): string {
  if (code === 'MULTIPLE_DOCS') return 'there is more than one document';
  return message.charAt(0).toLowerCase() + message.slice(1);
}

function faultAt(source: string, offset: number, cause: string): ValueError {
  return new ValueError(`invalid YAML at line ${source.slice(0, offset).split('\n').length}: ${cause}`);
}

class TreeReader {
  private readonly anchors = new Map<string, { value: Value; aliases: number; size: number }>();
  /** Aliases and nodes so far, counted as if each alias were written out. */
  private aliases = 0;
  private size = 0;

  constructor(private readonly yaml: Library, private readonly source: string) {}

  read(node: ParsedNode | null, depth: number): Value {
    if (!node) return NULL;
    checkNesting(depth);
    if (this.yaml.isAlias(node)) return this.expand(node.source, node);
    const { aliases, size } = this;
    this.size++;
    if (node.anchor) this.anchors.delete(node.anchor);
    const value = this.content(node, depth);
    if (node.anchor) this.anchors.set(node.anchor, { value, aliases: this.aliases - aliases, size: this.size - size });
    return value;
  }

  private content(node: ParsedNode, depth: number): Value {
    if (this.yaml.isScalar(node)) return this.at(node, () => readScalar(node, this.source));
    const isMap = this.yaml.isMap(node);
    if (node.tag && node.tag !== standardTag + (isMap ? 'map' : 'seq')) {
      throw this.fault(node, `the tag ${JSON.stringify(node.tag)} is not supported`);
    }
    if (isMap) return this.mapping(node, depth);
    return tupleValue(this.yaml.isSeq(node) ? node.items.map((item) => this.read(item, depth + 1)) : []);
  }

  private mapping(node: YAMLMap.Parsed, depth: number): Value {
    const entries = new Map<string, Value>();
    for (const pair of node.items) {
      const key = this.read(pair.key, depth + 1);
      const name = this.at(pair.key ?? node, () => keyText(key));
      const value = this.read(pair.value, depth + 1);
      if (name !== '<<' || pair.key.tag) {
        entries.set(name, value);
        continue;
      }
      // As in TF, a merge replaces the keys written above it. Of several mappings the last wins, as in OpenTofu.
      for (const merged of value.kind === 'tuple' ? value.items : [value]) {
        if (!isMapping(merged)) throw this.fault(pair.key, 'only mappings can be merged with <<');
        for (const [mergedName, item] of merged.entries) entries.set(mergedName, item);
      }
    }
    return objectValue(entries);
  }

  private expand(name: string, node: ParsedNode): Value {
    const anchor = this.anchors.get(name);
    if (!anchor) throw this.fault(node, `the alias ${JSON.stringify(name)} has no finished anchor above it`);
    this.aliases += anchor.aliases + 1;
    this.size += anchor.size;
    if (this.aliases > limits.yamlAliases) {
      throw new LimitError(`the YAML text expands more than ${limits.yamlAliases} aliases, which is the limit`);
    }
    if (this.size > limits.valueSize) throw new LimitError(`the YAML text expands to more than ${limits.valueSize} values, which is the limit`);
    return anchor.value;
  }

  private at<T>(node: ParsedNode, compute: () => T): T {
    try {
      return compute();
    } catch (error) {
      throw error instanceof ValueError && !(error instanceof LimitError) ? this.fault(node, error.message) : error;
    }
  }

  private fault(node: ParsedNode, cause: string): ValueError {
    return faultAt(this.source, node.range[0], cause);
  }
}

function readScalar({ source: content, type, tag, range }: Scalar.Parsed, text: string): Value {
  const isBlock = type === 'BLOCK_FOLDED' || type === 'BLOCK_LITERAL';
  // The library supplies a line break that the text's last line lacks, and TF does not.
  const source = isBlock && range[1] === text.length && text.slice(text.lastIndexOf('\n') + 1).trim() !== '' ? content.replace(/\n$/, '') : content;
  const quoted = type === 'QUOTE_DOUBLE' || type === 'QUOTE_SINGLE';
  if (tag) return resolveTagged(tag.replace(standardTag, ''), source, quoted);
  if (quoted) return stringValue(source);
  return isBlock ? resolveBlock(source) : resolvePlain(source);
}
