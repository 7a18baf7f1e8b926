import { resolve } from 'node:path';
import { formatOfPath, type ReportFile } from '../report/files/formats.js';
import { createRunReporter } from '../report/run-reporter.js';
import type { RunListener } from '../run/events.js';
import type { Invocation } from './command.js';
import type { reportFileFlags, reportFlags } from './flags/report.js';

/** The listener that shows a run and writes its report files, as the flags ask. */
export function openReporter(invocation: Invocation<typeof reportFlags>): RunListener {
  const { flags, log } = invocation;
  return createRunReporter(log, {
    output: flags.output,
    forwardOutput: flags['tf-forward-stdout'],
    summary: flags['summary-disable'] ? 'none' : flags['summary-per-unit'] ? 'every-unit' : undefined,
    files: requestedReports(invocation),
  });
}

export function requestedReports({ flags, workingDir }: Invocation<typeof reportFileFlags>): ReportFile[] {
  const reports = flags['report-file'].map((path) => ({ path: resolve(workingDir, path), format: flags['report-format'] ?? formatOfPath(path) }));
  const schema = flags['report-schema-file'];
  return schema ? [...reports, { path: resolve(workingDir, schema), format: 'schema' }] : reports;
}
