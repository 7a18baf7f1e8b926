// A report that fits a pull-request comment. What matters most is written first, and what does not fit is counted.
import { selectedUnits, type ReportedUnit, type RunReport } from '../run-report.js';
import { findings, headline, summaryColumns, totals } from '../summary.js';
import { describeOutcome, destructiveChanges, hasChanges, isNotable, plural, statuses } from '../wording.js';
import { escapeHtml } from './escape-html.js';

const commentLimit = 65_536;
const longestOpenTable = 30;
const shortestPlan = 1500;
// Room for the "and 12 more" of a list that is cut.
const noteRoom = 80;

export function formatMarkdown(report: RunReport): string {
  const units = selectedUnits(report);
  const notable = units.filter(isNotable).sort((a, b) => urgency(a) - urgency(b));
  const quiet = units.filter((unit) => !isNotable(unit));
  const { destroyed, doubtful, deferred, failed } = findings(notable, code);

  let text = `## ${escapeHtml(headline(report))}\n\n${totals(report)}\n\n`;
  /** A part may use this share of the room that is left. */
  const add = (share: number, part: (room: number) => string): void => void (text += part(Math.floor((commentLimit - text.length) * share)));
  add(0.2, (room) => bullets('Failed', failed, room));
  add(0.3, (room) => bullets('Destroyed or replaced', destroyed, room));
  add(0.1, (room) => bullets('Deferred', deferred, room));
  add(0.1, (room) => bullets('Not from real values', doubtful, room));
  add(0.5, (room) => table(notable.slice(0, longestOpenTable), room, '### Units\n\n'));
  add(0.5, (room) => foldedTable(notable.slice(longestOpenTable), 'with something to report, continued', room));
  const quietTable = foldedTable(quiet, 'with nothing to report', Math.floor((commentLimit - text.length) * 0.2));
  add(1, (room) => plans(notable.filter((unit) => unit.output && (unit.status === 'failed' || hasChanges(unit))), room - quietTable.length));
  return text + quietTable;
}

function urgency(unit: ReportedUnit): number {
  return unit.status === 'failed' ? 0 : destructiveChanges(unit).length > 0 ? 1 : hasChanges(unit) ? 2 : 3 + statuses.indexOf(unit.status);
}

function bullets(title: string, lines: readonly string[], room: number): string {
  return list(`### ${title}\n\n`, lines.map((line) => `- ${line}\n`), room);
}

/** In a code span nothing is markup, a link or a mention. */
function code(raw: string): string {
  const text = (raw.length > 500 ? `${raw.slice(0, 500)}…` : raw).replace(/\s+/g, ' ');
  const fence = backticks(text, 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

function backticks(text: string, fewest: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), fewest));
}

/** As many items as fit. */
function list(head: string, items: readonly string[], room: number, tail = ''): string {
  if (items.length === 0) return '';
  let text = head;
  for (const [index, item] of items.entries()) {
    if (text.length + item.length + tail.length + noteRoom > room) {
      return `${text}\n… and ${items.length - index} more that do not fit here.\n\n${tail}`;
    }
    text += item;
  }
  return `${text}\n${tail}`;
}

function table(units: readonly ReportedUnit[], room: number, head: string, tail = ''): string {
  const columns = summaryColumns(units);
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  const cellsOf = (unit: ReportedUnit): string[] =>
    columns.map(({ title, cell }) => ((title === 'Unit' || title === 'Note') && cell(unit) ? code(cell(unit)).replaceAll('|', '\\|') : cell(unit)));
  const titles = row(columns.map(({ title }) => title)) + row(columns.map(({ isNumber }) => (isNumber ? '--:' : '---')));
  return list(head + titles, units.map((unit) => row(cellsOf(unit))), room, tail);
}

function foldedTable(units: readonly ReportedUnit[], label: string, room: number): string {
  return table(units, room, `<details><summary>${plural(units.length, 'unit')} ${label}</summary>\n\n`, '</details>\n\n');
}

function plans(units: readonly ReportedUnit[], room: number): string {
  const titles = units.map((unit) => `<details><summary><code>${escapeHtml(unit.name)}</code>: ${describeOutcome(unit)}</summary>\n\n`);
  const texts = units.map(({ output = '' }) => withoutRefresh(output));
  // Short plans stay whole, and the long ones share what is left.
  let [left, longest] = [room - noteRoom - titles.reduce((sum, title) => sum + title.length + 80, 20), Infinity];
  for (const [index, length] of texts.map((text) => text.length).sort((a, b) => a - b).entries()) {
    if (length * (texts.length - index) > left) {
      longest = Math.max(shortestPlan, Math.floor(left / (texts.length - index)));
      break;
    }
    left -= length;
  }
  const blocks = texts.map((text, index) => {
    const shown = text.length > longest ? `${text.slice(0, longest >> 1)}\n[cut to fit]\n${text.slice(-(longest >> 1))}` : text;
    const fence = backticks(shown, 3);
    return `${titles[index]}${fence}text\n${shown}\n${fence}\n\n</details>\n`;
  });
  return list('### Output\n\n', blocks, room);
}

function withoutRefresh(output: string): string {
  return output.replace(/^\S.*: (Refreshing state\.\.\.|Reading\.\.\.|Read complete after ).*\n/gm, '').trim();
}
