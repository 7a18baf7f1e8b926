// Which files a file includes, at any depth.
import { resolve } from 'node:path';
import { DiagnosticError, diagnosticError, formatRange, isTrue, type Block, type SourceRange, type Value } from '../hcl/index.js';
import { limits } from '../host/limits.js';
import { VARIES_BY_UNIT } from './cells.js';
import { contentOf, labelOf } from './config-file.js';
import type { Layer } from './layer.js';
import { includeSpec } from './schema.js';
import { LayerScope } from './scope.js';
import { shapeError } from './errors.js';

export type MergeStrategy = 'shallow' | 'deep' | 'no_merge';

export interface Include {
  /** "" for a bare `include`. */
  readonly label: string;
  readonly layer: Layer;
  readonly expose: boolean;
  readonly strategy: MergeStrategy;
  readonly range: SourceRange;
}

export interface IncludeNode {
  readonly layer: Layer;
  /** The block that brought the file in; none at the top. */
  readonly include?: Include;
  /** Whether its settings reach the top: no `no_merge` stands on the way. */
  readonly merged: boolean;
  readonly parents: readonly IncludeNode[];
}

export function readIncludes(layer: Layer): readonly Include[] {
  const blocks = layer.file.blocks('include');
  if (blocks.length === 0) return [];
  layer.evaluation.varies(VARIES_BY_UNIT);
  const scope = new LayerScope(layer, true);
  return blocks.map((block) => readInclude(block, layer, scope));
}

function readInclude(block: Block, layer: Layer, scope: LayerScope): Include {
  const { attributes } = contentOf(block, includeSpec);
  const setting = (name: string): Value | undefined => {
    const attribute = attributes.get(name);
    const value = attribute && layer.value(attribute, 'include', includeSpec.fields.get(name), scope);
    if (value?.kind === 'unknown') throw shapeError(`include.${name}`, attribute!.expression);
    return value;
  };
  const [written, expose, strategy] = [setting('path'), setting('expose'), setting('merge_strategy')];
  const range = attributes.get('path')!.expression;
  if (written?.kind !== 'string' || written.value === '')
    throw diagnosticError('Invalid include', 'The path of an include must not be empty.', range);
  const path = resolve(layer.file.dir, written.value);
  layer.evaluation.record({ kind: 'include', path });
  const kind = layer.evaluation.workspace.disk.kind(path);
  if (kind !== 'file')
    throw diagnosticError('Included file not found', `${path} ${kind === 'folder' ? 'is a folder, not a file' : 'does not exist'}.`, range);
  try {
    return {
      label: labelOf(block),
      layer: layer.unit.layer(path),
      expose: isTrue(expose),
      strategy: strategy?.kind === 'string' && strategy.value !== '' ? (strategy.value as MergeStrategy) : 'shallow',
      range,
    };
  } catch (error) {
    throw error instanceof DiagnosticError ? error.via('included by', range) : error;
  }
}

/** A file reached twice counts once, where it is first reached. Only two blocks of the top file itself both count, as in Terragrunt. */
export function includeTree(top: Layer): IncludeNode {
  const reached = new Map<Layer, IncludeNode>();
  const direct = new Set<Layer>();
  const visit = (layer: Layer, chain: readonly Include[], merged: boolean): IncludeNode => {
    const parents: IncludeNode[] = [];
    for (const include of layer.includes()) {
      checkChain(top, chain, include);
      const merges = merged && include.strategy !== 'no_merge';
      const earlier = reached.get(include.layer);
      if (earlier && (earlier.merged || !merges) && !(layer === top && direct.has(include.layer))) continue;
      const node = visit(include.layer, [...chain, include], merges);
      if (merges || !earlier) reached.set(include.layer, node);
      if (layer === top) direct.add(include.layer);
      parents.push(node);
    }
    return { layer, include: chain.at(-1), merged, parents };
  };
  return visit(top, [], true);
}

/** The nodes of a tree, weakest first: each file comes after those that it includes. */
export function nodesOf(tree: IncludeNode, into: IncludeNode[] = []): IncludeNode[] {
  for (const parent of tree.parents) nodesOf(parent, into);
  into.push(tree);
  return into;
}

export function layersOf(tree: IncludeNode): Layer[] {
  return [...new Set(nodesOf(tree).map((node) => node.layer))];
}

function checkChain(top: Layer, chain: readonly Include[], next: Include): void {
  const start = next.layer === top ? 0 : chain.findIndex((include) => include.layer === next.layer) + 1 || -1;
  if (start >= 0) {
    const steps = [...chain.slice(start), next].map((include) => `\n    ${formatRange(include.range)} includes ${include.layer.file.path}`);
    throw new DiagnosticError({
      summary: 'Include cycle',
      detail: `A file includes itself:${steps.join('')}`,
      range: next.range,
      fatal: true,
    });
  }
  if (chain.length >= limits.includeDepth) {
    const detail = `Includes are nested more than ${limits.includeDepth} deep, which is the limit.`;
    throw new DiagnosticError({ summary: 'Includes nested too deeply', detail, range: next.range, fatal: true });
  }
}
