// `update_source_with_cas`: a relative source in a catalog keeps pointing into the catalog after its file is copied.
import { isAbsolute, posix, resolve } from 'node:path';
import { stackFileName, type GeneratedFile } from '../../config/stack/index.js';
import { diagnosticError, parseNative, quoteString, type Expression } from '../../hcl/index.js';
import { toPosix } from '../../host/paths.js';
import { readTextFile } from '../../host/text.js';
import { splitSource } from '../../source/address.js';
import { unitFileName } from '../walk.js';

const attributeName = 'update_source_with_cas';

export interface Origin {
  /** The component's address, and the folder that it stands for. */
  readonly source: string;
  readonly dir: string;
  readonly isLocal: boolean;
}

/** New texts for those config files among `copies` that have such sources. */
export function anchorSources(copies: ReadonlyMap<string, string>, origin: Origin): Map<string, GeneratedFile> {
  const files = new Map<string, GeneratedFile>();
  for (const name of [stackFileName, unitFileName]) {
    const path = copies.get(name);
    let text = path && readTextFile(path);
    if (!path || !text?.includes(attributeName)) continue;
    for (const { body } of parseNative(text, path).blocks.toReversed()) {
      const [flag, source] = [attributeName, 'source'].map((key) => (body.kind === 'native' ? body.attributes.get(key)?.expression : undefined));
      if (!source || flag?.kind !== 'literal' || flag.value.kind !== 'bool' || !flag.value.value) continue;
      text = text.slice(0, source.start) + quoteString(anchor(source, origin)) + text.slice(source.end);
    }
    files.set(name, { text, sensitive: false });
  }
  return files;
}

function anchor(expression: Expression, origin: Origin): string {
  const invalid = (problem: string): Error => diagnosticError('Invalid source', `With ${attributeName}, the source must ${problem}.`, expression);
  if (expression.kind !== 'literal' || expression.value.kind !== 'string') throw invalid('be a constant string');
  const { root: path, subdir: tail } = splitSource(expression.value.value);
  if (isAbsolute(path) || path.includes(':')) throw invalid('be a relative path');
  if (origin.isLocal) return toPosix(resolve(origin.dir, path)) + (tail && `//${tail}`);
  const { root, subdir, query } = splitSource(origin.source);
  const folder = posix.join(subdir, path, tail);
  if (folder === '..' || folder.startsWith('../')) throw invalid('stay inside its repository');
  return `${root}//${folder}${query && `?${query}`}`;
}
