import { stackFilter } from '../graph/filter/plain-filter.js';
import { findStacks } from '../graph/stack/find.js';
import type { Session } from '../run/session.js';
import { selectionOptionsOf, type SelectionInvocation } from './selection-options.js';

type StackInvocation = SelectionInvocation & { readonly flags: Partial<Record<'no-stack-generate' | 'no-stack-validate', boolean | undefined>> };

/** Generates the stacks in and below the working directory as the flags say, and returns their files. */
export async function generateStacksFor(invocation: StackInvocation, session: Session): Promise<string[]> {
  const { flags, workingDir, log } = invocation;
  const found = flags['no-stack-generate'] ? undefined : findStacks(workingDir, log);
  if (!found?.stacks.length) return [];
  const { generateStacks } = await import('../graph/stack/generate.js');
  return generateStacks(found, {
    workingDir,
    loader: session.loader,
    store: session.sources,
    logger: log,
    noValidate: flags['no-stack-validate'],
    evaluationFor: (path) => session.evaluationFor(path),
    accepts: stackFilter(workingDir, selectionOptionsOf(invocation)),
  });
}
