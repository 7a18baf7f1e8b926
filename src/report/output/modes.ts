// When the output of units that run side by side is shown.
import type { UnitResult } from '../../run/events.js';
import type { Log } from '../log.js';
import type { StreamName } from '../terminal.js';
import { describeOutcome } from '../wording.js';
import { foldFor } from './folds.js';
import { HeldOutput } from './held-output.js';

export type OutputModeName = 'prefixed' | 'grouped' | 'errors-only';

/** Where one unit's lines go. */
export interface Outlet {
  write(stream: StreamName, text: string): Promise<void> | void;
  /** `hasData` tells that the unit has a result for standard output, which nothing else may then share. */
  close(result: UnitResult, hasData: boolean): Promise<void> | void;
}

/** Makes an outlet for each unit. */
export type OutputMode = () => Outlet;

export function outputMode(name: OutputModeName, log: Log): OutputMode {
  if (name === 'prefixed') return () => ({ write: (stream, text) => log.terminal.write(stream, text), close: () => {} });
  const fold = foldFor(log.options.env);
  return () => {
    let held: HeldOutput | undefined;
    return {
      write: (_, text) => (held ??= new HeldOutput()).add(text),
      async close(result, hasData) {
        const failed = result.status === 'failed';
        if (held && (failed || name === 'grouped')) {
          // One stream keeps the block in order. A failure is never folded away.
          const write = (data: string | Buffer): Promise<void> => log.terminal.write(failed || hasData ? 'stderr' : 'stdout', data);
          const markers = failed ? undefined : fold?.(`${result.unit.name}: ${describeOutcome(result)}`);
          if (markers) await write(markers.open);
          await held.replay(write);
          if (markers) await write(markers.close);
        }
        held?.discard();
      },
    };
  };
}
