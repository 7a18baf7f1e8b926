import { lstatSync, writeFileSync } from 'node:fs';
import { errorMessage, TfoError } from '../../host/errors.js';
import { writeFileAtomic } from '../../host/files.js';
import type { RunReport } from '../run-report.js';
import type { ReportFile } from './formats.js';
import { formatFullReport } from './full.js';
import { formatHtml } from './html.js';
import { formatMarkdown } from './markdown.js';
import { formatCsv, formatJson, formatSchema } from './terragrunt.js';

const writers: Readonly<Record<ReportFile['format'], (report: RunReport) => string>> = {
  csv: formatCsv, json: formatJson, schema: formatSchema, markdown: formatMarkdown, html: formatHtml, tfo: formatFullReport,
};

/** Writes every file that it can, and then throws for those that it could not. */
export function writeReportFiles(report: RunReport, files: readonly ReportFile[]): void {
  const faults: string[] = [];
  for (const { path, format } of files) {
    const text = writers[format](report);
    try {
      // A link, a pipe or /dev/stdout must be written to, not replaced.
      if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, text);
      else writeFileAtomic(path, text);
    } catch (error) {
      faults.push(`Cannot write the report ${path}: ${errorMessage(error)}`);
    }
  }
  if (faults.length > 0) throw new TfoError(faults.join('\n'));
}
