// What the commands that look inside units share: `render`, `explain`, `eval` and `hcl validate`.
import type { Evaluation, EvaluationOptions } from '../config/evaluation.js';
import type { ConfigLoader } from '../config/index.js';
import { TfoError } from '../host/errors.js';
import type { Log } from '../report/log.js';
import type { Invocation } from './command.js';
import { authFlags } from './flags/backend.js';
import { configFlags } from './flags/config.js';
import { configPathFor, loaderFor } from './loader.js';
import type { SelectionInvocation } from './selection-options.js';

export const inspectionFlags = { ...configFlags, ...authFlags };

export interface Inspection {
  readonly loader: ConfigLoader;
  /** The unit in the working directory. */
  readonly configPath: string;
  /** With outputs from state; mocks stand in for a dependency that has none. */
  evaluation(configPath: string, options?: EvaluationOptions): Promise<Evaluation>;
}

export async function openInspection(invocation: Invocation<typeof inspectionFlags>, options: { command: string; manyUnits?: boolean }): Promise<Inspection> {
  const loader = loaderFor(invocation, options);
  return {
    loader,
    configPath: configPathFor(invocation, loader),
    evaluation: async (configPath, more) => loader.evaluation(configPath, { outputs: async () => undefined, missingOutputs: 'show', ...more }),
  };
}

const unitsAtOnce = 8;

/** Works on several selected units at once, and calls what each returns in the units' order. A failure stops no other unit. Returns the exit code. */
export async function forEachUnit(invocation: SelectionInvocation & { readonly log: Log }, loader: ConfigLoader, work: (configPath: string) => Promise<() => void>): Promise<number> {
  const selection = await (await import('./selection.js')).selectFor(invocation, { loader, command: loader.options.command });
  let exitCode = 0;
  const start = ({ configPath, dir }: { configPath: string; dir: string }): Promise<() => void> =>
    work(configPath).catch((error: unknown) => () => {
      if (!(error instanceof TfoError)) throw error;
      invocation.log.forUnit(dir).error(error.message);
      exitCode = 1;
    });
  try {
    const running: Promise<() => void>[] = [];
    for (const unit of selection.units) if (running.push(start(unit)) >= unitsAtOnce) (await running.shift()!)();
    for (const result of running) (await result)();
  } finally {
    selection.dispose();
  }
  return exitCode;
}
