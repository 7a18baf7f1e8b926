// The table that ends a run.
import type { UnitStatus } from '../run/events.js';
import type { Color, Paint } from './color.js';
import { commandsOf, selectedUnits, type ReportedUnit, type RunReport } from './run-report.js';
import {
  basisNames, countAction, describeBasis, describeChanges, describeStatuses, describeTime, destructiveChanges, doubtfulBasis, isNotable,
  mainActions, otherActions, plural,
} from './wording.js';

export interface Column {
  readonly title: string;
  readonly cell: (unit: ReportedUnit) => string;
  readonly isNumber?: boolean;
  readonly color?: (unit: ReportedUnit) => Color;
}

// In a longer table, the units with nothing to tell would bury the others.
const longestFullTable = 50;

const statusColors: Readonly<Record<UnitStatus, Color>> = {
  succeeded: 'green', failed: 'red', skipped: 'yellow', cancelled: 'yellow', deferred: 'cyan', unchanged: 'light-black', excluded: 'light-black',
};
const actionColors = { add: 'green', change: 'yellow', replace: 'magenta', destroy: 'red' } as const;

export function formatSummary(report: RunReport, { paint, everyUnit }: { paint: Paint; everyUnit: boolean }): string {
  const { units } = report;
  const selected = selectedUnits(report);
  const listed = everyUnit ? units : selected.length <= longestFullTable ? selected : selected.filter(isNotable);
  const hidden = everyUnit ? 0 : selected.length - listed.length;
  const { destroyed, doubtful, deferred, failed } = findings(listed, (text) => text);
  const sections = [
    [headline(report)],
    listed.length > 0 ? table(summaryColumns(listed), listed, paint) : [],
    hidden > 0 ? [`${plural(hidden, 'unit')} with nothing to report not shown; --summary-per-unit lists them.`] : [],
    titled(paint('red', 'Destroyed or replaced:'), destroyed),
    titled(paint('yellow', 'Not from real values:'), doubtful),
    titled(paint('cyan', 'Deferred:'), deferred),
    titled(paint('red', 'Failed:'), failed),
    [totals(report)],
  ];
  return sections.filter((lines) => lines.length > 0).map((lines) => lines.join('\n')).join('\n\n');
}

/** What is spelt out beside the table, one line each. `quote` gets every part that is the user's text. */
export function findings(
  units: readonly ReportedUnit[], quote: (text: string) => string,
): Record<'destroyed' | 'doubtful' | 'deferred' | 'failed', string[]> {
  const collect = (notes: (unit: ReportedUnit) => string[]): string[] =>
    units.flatMap((unit) => notes(unit).map((note) => `${quote(unit.name)}: ${note}`));
  const causes = (wanted: UnitStatus): string[] => collect(({ status, cause }) => (status === wanted ? [quote(cause ?? status)] : []));
  return {
    destroyed: collect((unit) => destructiveChanges(unit).map(({ action, address }) => `${action} ${quote(address)}`)),
    doubtful: collect((unit) => doubtfulBasis(unit).map(({ kind, output }) => `${quote(output)} (${basisNames[kind]})`)),
    deferred: causes('deferred'),
    failed: causes('failed'),
  };
}

export function headline(report: RunReport): string {
  const time = describeTime(report);
  const parts = [commandsOf(report), plural(report.units.length, 'unit'), time, report.interrupted ? 'interrupted' : ''];
  return `Run summary: ${parts.filter(Boolean).join(', ')}`;
}

export function totals({ units }: RunReport): string {
  if (units.length === 0) return 'No units ran.';
  return `Units: ${describeStatuses(units)}.${units.some(({ changes }) => changes) ? ` Resources: ${describeChanges(units)}.` : ''}`;
}

/** The columns that have something to show for these units. */
export function summaryColumns(units: readonly ReportedUnit[]): Column[] {
  const columns: Column[] = [
    { title: 'Unit', cell: ({ name }) => name },
    { title: 'Result', cell: ({ status }) => status, color: ({ status }) => statusColors[status] },
    ...mainActions.map((action) => ({
      title: action.charAt(0).toUpperCase() + action.slice(1),
      cell: (unit: ReportedUnit) => (unit.changes ? String(countAction(unit, action)) : ''),
      isNumber: true,
      color: (unit: ReportedUnit) => (countAction(unit, action) > 0 ? actionColors[action] : 'light-black'),
    })),
    { title: 'Rests on', cell: describeBasis },
    { title: 'Time', cell: describeTime, isNumber: true },
    { title: 'Note', cell: noteOn },
  ];
  return columns.filter(({ cell }) => units.some((unit) => cell(unit) !== ''));
}

/** What no other column says. The causes of failed and deferred units are too long for a cell. */
function noteOn(unit: ReportedUnit): string {
  const { status, cause, reason, culprit, changes } = unit;
  if (status === 'failed' || status === 'deferred') return '';
  if (status !== 'succeeded') return cause ?? reason ?? '';
  const others = otherActions.filter((action) => countAction(unit, action) > 0).map((action) => `${countAction(unit, action)} ${action}`);
  const outputs = changes?.resources.length === 0 && changes.outputs.length > 0 ? 'outputs change' : '';
  return [...others, outputs, reason && culprit ? `${reason} (${culprit})` : reason].filter(Boolean).join(', ');
}

function table(columns: readonly Column[], units: readonly ReportedUnit[], paint: Paint): string[] {
  const widths = columns.map(({ title, cell }) => units.reduce((width, unit) => Math.max(width, cell(unit).length), title.length));
  const row = (unit?: ReportedUnit): string => {
    const cells = columns.map(({ title, cell, isNumber, color }, index) => {
      const text = unit ? cell(unit) : title;
      const padding = ' '.repeat(widths[index]! - text.length);
      const painted = unit && color ? paint(color(unit), text) : text;
      return isNumber ? padding + painted : painted + padding;
    });
    return `  ${cells.join('  ')}`.trimEnd();
  };
  return [row(), ...units.map(row)];
}

function titled(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${line}`)];
}
