import type { RunListener } from '../run/events.js';
import type { Log } from './log.js';

/** Shows a run's events. */
export function createRunReporter(log: Log): RunListener {
  let single = false;
  return (event) => {
    if (event.type === 'run-start') single = event.single;
    if (event.type === 'output') process[event.role === 'aside' ? 'stderr' : event.stream].write(event.chunk);
    if (event.type === 'unit-end' && !single) log.forUnit(event.result.unit.dir).info(`${event.result.status} ${event.result.cause ?? ''}`);
  };
}
