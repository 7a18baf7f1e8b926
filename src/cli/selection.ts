import { selectUnits, type SelectionRequest } from '../graph/select-units.js';
import type { Selection } from '../graph/selection.js';
import { selectionOptionsOf, type SelectionInvocation } from './selection-options.js';

/** The units that a command line selects. The command's flags must hold `selectionFlags`, and may hold `graphFlags`. */
export function selectFor(invocation: SelectionInvocation, request: Pick<SelectionRequest, 'loader' | 'command' | 'tolerant' | 'envFor'>): Promise<Selection> {
  const { workingDir, env, log } = invocation;
  return selectUnits({ ...request, workingDir, env, log, options: selectionOptionsOf(invocation) });
}
