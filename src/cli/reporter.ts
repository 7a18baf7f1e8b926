import { createRunReporter } from '../report/run-reporter.js';
import type { RunListener } from '../run/events.js';
import type { Invocation } from './command.js';
import type { reportFlags } from './flags/report.js';

/** The listener that shows a run and writes its report files, as the flags ask. */
export function openReporter(invocation: Invocation<typeof reportFlags>): RunListener {
  return createRunReporter(invocation.log);
}
