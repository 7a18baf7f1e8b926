// What the commands that look inside units share: `render`, `explain`, `eval` and `hcl validate`.
import type { Evaluation, EvaluationOptions } from '../config/evaluation.js';
import type { ConfigLoader, OutputsSource } from '../config/index.js';
import { TfoError } from '../host/errors.js';
import type { Log } from '../report/log.js';
import type { Session } from '../run/session.js';
import type { Invocation } from './command.js';
import { configPathFor } from './loader.js';
import type { SelectionInvocation } from './selection-options.js';
import { openSession, type sessionFlags, type SessionRequest } from './session.js';

export interface Inspection {
  readonly session: Session;
  /** The unit in the working directory. */
  readonly configPath: string;
  /** With outputs from state. Mocks stand in for a dependency that has none, or whose state is out of reach. */
  evaluation(configPath: string, options?: EvaluationOptions): Promise<Evaluation>;
}

export function openInspection(invocation: Invocation<typeof sessionFlags>, request: SessionRequest): Inspection {
  const session = openSession(invocation, request);
  const unreachable = new Set<string>();
  const tolerant =
    (outputs: OutputsSource): OutputsSource =>
    (dependency) =>
      outputs(dependency).catch(async (error: unknown) => {
        if (!(error instanceof TfoError)) throw error;
        // A dependency whose files cannot even be read is still an error.
        await session.loader.check(dependency.configPath).catch(() => Promise.reject(error));
        if (!unreachable.has(dependency.configPath)) invocation.log.warn(`${error.message}\nGoing on without these outputs.`);
        unreachable.add(dependency.configPath);
        return undefined;
      });
  return {
    session,
    configPath: configPathFor(invocation, session.loader),
    async evaluation(configPath, more) {
      const options = await session.evaluationFor(configPath, { missingOutputs: 'show' });
      return session.loader.evaluation(configPath, { ...options, outputs: options.outputs && tolerant(options.outputs), ...more });
    },
  };
}

const unitsAtOnce = 8;

/** Works on several selected units at once, and calls what each returns in the units' order. A failure stops no other unit. Returns the exit code. */
export async function forEachUnit(
  invocation: SelectionInvocation & { readonly log: Log },
  loader: ConfigLoader,
  work: (configPath: string) => Promise<() => void>,
): Promise<number> {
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
