import { dirname } from 'node:path';
import type { ConfigLoader } from '../../config/index.js';
import { bodyContent, diagnosticError, evaluate, fixedScope, isRecoverable, parseFile, toPlain, type Block, type Scope } from '../../hcl/index.js';
import { readTextFile } from '../../host/text.js';
import { findAbove } from '../module/unit.js';

export interface CatalogBlock {
  /** Relative addresses start here. */
  readonly dir: string;
  readonly urls: readonly string[];
  readonly defaultTemplate?: string | undefined;
  readonly noShell?: boolean | undefined;
  readonly noHooks?: boolean | undefined;
}

/**
 * The nearest `catalog` block, in a folder or above it. A root file's locals often work only from inside a unit, so they
 * are evaluated only if the block needs them.
 */
export async function findCatalog(
  start: string,
  rootFileName: string | undefined,
  loader: () => Promise<ConfigLoader>,
): Promise<CatalogBlock | undefined> {
  const names = rootFileName ? [rootFileName] : ['root.hcl', 'terragrunt.hcl'];
  for (let dir = start; ;) {
    const paths = names.flatMap((name) => findAbove(dir, name) ?? []).sort((a, b) => dirname(b).length - dirname(a).length);
    for (const path of paths.filter((one) => dirname(one) === dirname(paths[0]!))) {
      const text = readTextFile(path);
      const [block] = text.includes('catalog') ? bodyContent(parseFile(text, path), { partial: true, blocks: { catalog: 0 } }).blocks : [];
      if (!block) continue;
      try {
        return decode(block, path, fixedScope());
      } catch (error) {
        if (!isRecoverable(error)) throw error;
        return (await loader()).inFile(path, {}, (scope) => decode(block, path, scope));
      }
    }
    if (!paths[0] || dirname(paths[0]) === dirname(dirname(paths[0]))) return undefined;
    dir = dirname(dirname(paths[0]));
  }
}

function decode({ body }: Block, path: string, scope: Scope): CatalogBlock {
  const { attributes } = bodyContent(body, { attributes: ['urls', 'default_template', 'no_shell', 'no_hooks'] });
  const read = <Kind>(name: string, expected: string, fits: (value: unknown) => boolean): Kind | undefined => {
    const attribute = attributes.get(name);
    const value = attribute ? toPlain(evaluate(attribute.expression, scope)) : null;
    if (value !== null && !fits(value)) throw diagnosticError('Unsuitable value type', `${name} must be ${expected}.`, attribute);
    return (value ?? undefined) as Kind | undefined;
  };
  const flag = (name: string): boolean | undefined => read(name, 'true or false', (value) => typeof value === 'boolean');
  return {
    dir: dirname(path),
    urls: read<string[]>('urls', 'a list of strings', (value) => Array.isArray(value) && value.every((url) => typeof url === 'string')) ?? [],
    defaultTemplate: read('default_template', 'a string', (value) => typeof value === 'string'),
    noShell: flag('no_shell'),
    noHooks: flag('no_hooks'),
  };
}
