import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { TfoError } from '../host/errors.js';
import { statIfExists } from '../host/files.js';
import { fullReportEnding } from './files/formats.js';
import { readFullReport } from './files/full.js';
import type { ReportedUnit, RunReport } from './run-report.js';

/** Joins the full reports in these files, and at any depth in these folders. A unit in several keeps its latest result. */
export function mergeReportFiles(paths: readonly string[]): RunReport {
  const reports = paths.flatMap(reportFilesAt).map(readFullReport).sort((a, b) => a.startedAt - b.startedAt);
  const units = new Map<string, ReportedUnit>();
  for (const unit of reports.flatMap((report) => report.units)) {
    const known = units.get(unit.name) ?? unit;
    const latest = (weight(unit) - weight(known) || unit.endedAt - known.endedAt) >= 0 ? unit : known;
    units.set(unit.name, { ...latest, dependencies: [...new Set([...known.dependencies, ...unit.dependencies])] });
  }
  return {
    startedAt: Math.min(...reports.map(({ startedAt }) => startedAt)),
    endedAt: Math.max(...reports.map(({ endedAt }) => endedAt)),
    interrupted: reports.some(({ interrupted }) => interrupted),
    units: [...units.values()],
  };
}

/** One job excludes the units that another runs. */
function weight({ status }: ReportedUnit): number {
  return status === 'excluded' ? 0 : 1;
}

function reportFilesAt(path: string): string[] {
  const stats = statIfExists(path);
  if (!stats) throw new TfoError(`There is no report at ${path}.`);
  if (!stats.isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith(fullReportEnding));
  if (names.length === 0) throw new TfoError(`There is no *${fullReportEnding} report in ${path}.`);
  return names.sort().map((name) => join(path, name));
}
