// One parsed file, before anything in it is evaluated.
import { dirname } from 'node:path';
import {
  bodyAttributes,
  bodyContent,
  diagnosticError,
  formatRange,
  type Attribute,
  type Block,
  type Body,
  type BodyContent,
  type BodySchema,
} from '../hcl/index.js';
import { blockSpecs, fileSchema, includeSpec, type BlockSpec } from './schema.js';

const lenientSchema: BodySchema = { ...fileSchema, partial: true };
// Terragrunt accepts two of these with one label, and the label then means the last.
const repeatable = ['include', 'dependency', 'feature'];
const noAttributes: ReadonlyMap<string, Attribute> = new Map();
const noBlocks: readonly Block[] = [];

export class ConfigFile {
  readonly dir: string;
  #content: BodyContent | undefined;
  #names: readonly string[] | undefined;
  #checked = false;

  constructor(
    readonly path: string,
    readonly body: Body,
  ) {
    this.dir = dirname(path);
  }

  /** Unknown names are passed over here, so that the graph can be read from a file that `check` would refuse. */
  get content(): BodyContent {
    return (this.#content ??= this.body.kind === 'native' ? this.body : bodyContent(this.body, lenientSchema));
  }

  /** Whether it has a block or an attribute of this name. */
  mentions(name: string): boolean {
    this.#names ??= [...this.content.attributes.keys(), ...new Set(this.content.blocks.map(({ type }) => type))];
    return this.#names.includes(name);
  }

  blocks(type: string): readonly Block[] {
    let found: Block[] | undefined;
    for (const block of this.content.blocks) if (block.type === type) (found ??= []).push(block);
    return found ?? noBlocks;
  }

  /** The definitions in the `locals` or the `globals` block. */
  definitions(type: 'locals' | 'globals'): ReadonlyMap<string, Attribute> {
    const blocks = this.blocks(type);
    if (blocks.length > 1) throw duplicateError(blocks[0]!, blocks[1]!);
    return blocks[0] ? contentOf(blocks[0]).attributes : noAttributes;
  }

  /** Throws for the first unknown, repeated or missing block or attribute. */
  check(): void {
    if (this.#checked) return;
    bodyContent(this.body, fileSchema);
    this.definitions('locals');
    this.definitions('globals');
    for (const spec of [includeSpec, ...blockSpecs]) {
      const seen = new Map<string, Block>();
      for (const block of this.blocks(spec.type)) {
        checkBlock(block, spec);
        const first = seen.get(labelOf(block));
        if (first && !(block.labels.length > 0 && repeatable.includes(spec.type))) throw duplicateError(first, block);
        seen.set(labelOf(block), block);
      }
    }
    this.#checked = true;
  }
}

export function labelOf(block: Block): string {
  return block.labels[0] ?? '';
}

const contents = new WeakMap<Block, BodyContent>();

/** What a block holds, checked against its spec. The result is kept, so that an attribute is the same object for every unit. */
export function contentOf(block: Block, spec?: BlockSpec): BodyContent {
  let content = contents.get(block);
  if (!content) {
    content = spec ? bodyContent(block.body, spec.body) : { attributes: bodyAttributes(block.body), blocks: noBlocks };
    contents.set(block, content);
  }
  return content;
}

function checkBlock(block: Block, spec: BlockSpec): void {
  for (const inner of contentOf(block, spec).blocks)
    checkBlock(
      inner,
      spec.nested.find(({ type }) => type === inner.type)!,
    );
}

function duplicateError(first: Block, second: Block): Error {
  const what = second.labels.length > 0 ? `${second.type} "${labelOf(second)}"` : second.type;
  return diagnosticError(
    `Duplicate ${second.type} block`,
    `Only one ${what} block is allowed. Another stands at ${formatRange(first)}.`,
    second,
  );
}
