// The CSV and JSON reports that Terragrunt's users already parse.
import type { UnitStatus } from '../../run/events.js';
import { formatRfc3339 } from '../log-format/time.js';
import { selectedUnits, type ReportedUnit, type RunReport } from '../run-report.js';

const results: Readonly<Record<UnitStatus, string>> = {
  succeeded: 'succeeded', unchanged: 'succeeded', failed: 'failed',
  skipped: 'early exit', cancelled: 'early exit', deferred: 'excluded', excluded: 'excluded',
};
const reasons = ['retry succeeded', 'error ignored', 'run error', 'exclude block', 'ancestor error'];
const columns = ['Name', 'Started', 'Ended', 'Result', 'Reason', 'Cause', 'Ref', 'Cmd', 'Args'] as const;

type Row = Partial<Record<(typeof columns)[number], string | readonly string[] | undefined>>;

export function formatJson(report: RunReport): string {
  return `${JSON.stringify(rowsOf(report, true), null, 2)}\n`;
}

export function formatCsv(report: RunReport): string {
  const lines = rowsOf(report, false).map((row) => columns.map((column) => csvField([row[column] ?? []].flat().join('|'), column !== 'Args')));
  return [columns, ...lines].map((fields) => `${fields.join(',')}\n`).join('');
}

export function formatSchema(): string {
  const [text, time] = [{ type: 'string' }, { type: 'string', format: 'date-time' }];
  const properties = {
    Name: text, Started: time, Ended: time, Result: { ...text, enum: [...new Set(Object.values(results))] }, Reason: { ...text, enum: reasons },
    Cause: text, Ref: text, Cmd: text, Args: { type: 'array', items: text },
  };
  const schema = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    // Consumers tell the version of the format by this.
    $id: 'https://docs.terragrunt.com/schemas/run/report/v4/schema.json',
    title: 'The result of each unit in a run',
    type: 'array',
    items: { type: 'object', properties, required: ['Name', 'Started', 'Ended', 'Result'], additionalProperties: false },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}

function rowsOf(report: RunReport, withFraction: boolean): Row[] {
  const toRow = ({ name, startedAt, endedAt, status, reason, culprit, cause, command, args }: ReportedUnit): Row => ({
    Name: name,
    Started: formatRfc3339(new Date(startedAt), withFraction),
    Ended: formatRfc3339(new Date(endedAt), withFraction),
    Result: results[status],
    Reason: reasons.find((known) => known === reason),
    Cause: culprit ?? cause,
    Cmd: command,
    Args: args.length > 0 ? args : undefined,
  });
  return selectedUnits(report).map(toRow);
}

/** A spreadsheet would run text that starts like a formula. The user's own arguments do start with a dash. */
function csvField(text: string, guardFormula: boolean): string {
  const safe = guardFormula && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\r\n]|^\s/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
