import { join, relative } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { silentLogger } from '../../host/logger.js';
import { UnitGraph, type GraphScope } from '../unit-graph.js';
import { checkOut, type Checkout } from './checkout.js';
import type { Comparison } from './compare.js';
import type { Git } from './git.js';

/** The working directory as it was at the older commit of a comparison, with its stacks generated. */
export interface Base {
  readonly commit: string;
  /** As the user gave it. */
  readonly name: string;
  readonly checkout: Checkout;
  readonly graph: UnitGraph;
  /** Where a path of the working tree lies in the checkout. */
  readonly pathOf: (path: string) => string;
}

export async function openBase(scope: GraphScope, git: Git, { base, baseName, changes }: Comparison): Promise<Base> {
  const inCheckout = (root: string, path: string): string => join(root, relative(git.root, changes.realPath(path)));
  const checkout = await checkOut(git, base, (root) => generateStacksIn(inCheckout(root, scope.workingDir), scope, baseName));
  const pathOf = (path: string): string => inCheckout(checkout.root, path);
  (await scope.loader()).refresh();
  return { commit: base, name: baseName, checkout, graph: new UnitGraph({ ...scope, workingDir: pathOf(scope.workingDir) }, base), pathOf };
}

async function generateStacksIn(workingDir: string, { env, log, loader }: GraphScope, baseName: string): Promise<void> {
  const { stacks, folders } = (await import('../stack/find.js')).findStacks(workingDir, log);
  if (stacks.length === 0) return;
  const [{ generateStacks }, { createSourceStore }] = await Promise.all([import('../stack/generate.js'), import('../../source/store.js')]);
  const options = { workingDir, loader: await loader(), store: createSourceStore({ env, logger: log }), logger: silentLogger };
  for (const stack of stacks) {
    // A catalog's stacks cannot be generated where they are.
    await generateStacks({ stacks: [stack], folders }, options).catch((error: unknown) => {
      if (!(error instanceof TfoError)) throw error;
      log.debug(`Cannot generate ${relative(workingDir, stack)} as it was at ${baseName}: ${error.message}`);
    });
  }
}
