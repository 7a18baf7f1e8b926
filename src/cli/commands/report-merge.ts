import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { noPaint, paint } from '../../report/color.js';
import { writeReportFiles } from '../../report/files/write.js';
import { mergeReportFiles } from '../../report/merge.js';
import { formatSummary } from '../../report/summary.js';
import { defineCommand } from '../command.js';
import { reportFileFlags } from '../flags/report.js';
import { requestedReports } from '../reporter.js';

export const command = defineCommand({
  usage: 'FILE|DIR...',
  examples: [['tfo report merge reports --report-file all.html', 'Summarise every *.tfo.json below reports/ and write one page; exit 1 if a unit failed']],
  flags: reportFileFlags,
  run(invocation) {
    const { args, flags, workingDir, log } = invocation;
    if (args.length === 0) throw new TfoError('Name the reports to merge: files written with --report-file NAME.tfo.json, or folders that hold them.');
    const report = mergeReportFiles(args.map((path) => resolve(workingDir, path)));
    const style = { paint: log.hasColor('stdout') ? paint : noPaint, everyUnit: flags['summary-per-unit'] ?? false };
    if (!flags['summary-disable']) invocation.print(`${formatSummary(report, style)}\n`);
    writeReportFiles(report, requestedReports(invocation));
    return report.units.some(({ status }) => status === 'failed') ? 1 : 0;
  },
});
