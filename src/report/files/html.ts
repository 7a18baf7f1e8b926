// One page that needs nothing else: the graph coloured by result, the table, and each unit's output a click away.
import { createHash } from 'node:crypto';
import { selectedUnits, type ReportedUnit, type RunReport } from '../run-report.js';
import { headline, summaryColumns, totals } from '../summary.js';
import { basisNames, describeOutcome, describeTime, destructiveChanges, hasChanges } from '../wording.js';
import { escapeHtml } from './escape-html.js';
import { boxHeight, layOutGraph } from './graph-layout.js';
import { pageScript, pageStyle } from './html-assets.js';

const tones = {
  failed: 'failed', destroys: 'destroys or replaces', changes: 'changes', clean: 'nothing to report',
  deferred: 'deferred', stopped: 'did not run', idle: 'passed over',
};

export function formatHtml(report: RunReport): string {
  const units = selectedUnits(report);
  const title = escapeHtml(headline(report));
  const scriptHash = createHash('sha256').update(pageScript).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${scriptHash}'">
<title>${title}</title>
<style>${pageStyle}</style>
</head>
<body>
<main>
<h1>${title}</h1>
<p>${totals(report)} Started ${new Date(report.startedAt).toISOString().slice(0, 16).replace('T', ' ')} UTC.</p>
<div class="controls"><input type="search" placeholder="Filter by name" aria-label="Filter by name">${legend(units)}</div>
<div class="graph"><div class="zoom">
<button data-zoom="1.5" aria-label="Zoom in">+</button>
<button data-zoom="0.667" aria-label="Zoom out">−</button>
<button data-zoom="0">Fit</button></div>
<div class="canvas">${graph(units)}</div></div>
${table(units)}
</main>
${units.map(details).join('\n')}
<script>${pageScript}</script>
</body>
</html>
`;
}

function toneOf(unit: ReportedUnit): keyof typeof tones {
  const { status } = unit;
  if (status === 'succeeded') return destructiveChanges(unit).length > 0 ? 'destroys' : hasChanges(unit) ? 'changes' : 'clean';
  if (status === 'failed' || status === 'deferred') return status;
  return status === 'skipped' || status === 'cancelled' ? 'stopped' : 'idle';
}

function legend(units: readonly ReportedUnit[]): string {
  const chip = ([tone, label]: [string, string]): string => {
    const count = units.filter((unit) => toneOf(unit) === tone).length;
    return count === 0 ? '' : `<button class="chip ${tone}" data-tone="${tone}" aria-pressed="false">${label} <b>${count}</b></button>`;
  };
  return Object.entries(tones).map(chip).join('');
}

function graph(units: readonly ReportedUnit[]): string {
  const { boxes, edges, groups, width, height } = layOutGraph(units);
  const middle = boxHeight / 2;
  const paths = edges.map(([parent, child]) => {
    const [from, to] = [boxes[parent]!, boxes[child]!];
    const start = from.x + from.width;
    const [dx, dy] = [to.x - start, to.y - from.y];
    return `<path data-from="u${parent}" data-to="u${child}" d="M${start} ${from.y + middle}c30 0 ${dx - 30} ${dy} ${dx} ${dy}"/>`;
  });
  const nodes = units.map((unit, index) => {
    const { x, y, width: boxWidth, label } = boxes[index]!;
    const shape = `<rect x="${x}" y="${y}" width="${boxWidth}" height="${boxHeight}" rx="5"/>`;
    const text = `<text x="${x + 10}" y="${y + 16}">${escapeHtml(label)}</text>`;
    return `<a href="#u${index}" class="${toneOf(unit)}"><title>${escapeHtml(unit.name)}: ${describeOutcome(unit)}</title>${shape}${text}</a>`;
  });
  const captions = groups.map(({ folder, x, y }) => folder && `<text class="folder" x="${x}" y="${y + 12}">${escapeHtml(folder)}</text>`);
  const size = `viewBox="-8 -8 ${width + 16} ${height + 8}" width="${width + 16}"`;
  return `<svg ${size} role="group" aria-label="Units, with dependencies to the left">${[...captions, ...paths, ...nodes].join('\n')}</svg>`;
}

function table(units: readonly ReportedUnit[]): string {
  const columns = summaryColumns(units);
  const kind = (isNumber?: boolean): string => (isNumber ? ' class="number"' : '');
  const rows = units.map((unit, index) => {
    const cells = columns.map(({ title, cell, isNumber }) => {
      const text = escapeHtml(cell(unit));
      if (title === 'Unit') return `<td><a href="#u${index}">${text}</a></td>`;
      return `<td${kind(isNumber)}>${title === 'Result' ? `<span class="chip">${text}</span>` : text === '0' ? '<i>0</i>' : text}</td>`;
    });
    return `<tr class="${toneOf(unit)}">${cells.join('')}</tr>`;
  });
  const titles = columns.map(({ title, isNumber }) => `<th${kind(isNumber)}>${title}</th>`);
  return `<table><thead><tr>${titles.join('')}</tr></thead><tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function details(unit: ReportedUnit, index: number): string {
  const list = (title: string, items: readonly string[] = []): string =>
    items.length === 0 ? '' : `<h3>${title}</h3><ul>${items.map((item) => `<li>${item}</li>`).join('')}</ul>`;
  const code = (text: string): string => `<code>${escapeHtml(text)}</code>`;
  const output = unit.output?.split('\n').map(outputLine).join('\n');
  return [
    `<aside id="u${index}" class="${toneOf(unit)}"><a class="close" href="#none" aria-label="Close">×</a><h2>${escapeHtml(unit.name)}</h2>`,
    `<p><span class="chip">${describeOutcome(unit)}</span> ${code([unit.command, ...unit.args].join(' '))} ${describeTime(unit)}</p>`,
    unit.cause ? `<p>${escapeHtml(unit.cause)}</p>` : '',
    list('Resources', unit.changes?.resources.map(({ action, address }) => `<span class="${action}">${action}</span> ${code(address)}`)),
    list('Outputs that change', unit.changes?.outputs.map(code)),
    list('Rests on', unit.basis?.map(({ kind, output: name }) => `${code(name)}: ${basisNames[kind]}`)),
    list('Depends on', unit.dependencies.map(code)),
    output ? `<h3>Output</h3><pre>${output}</pre>` : '',
    '</aside>',
  ].join('');
}

const actionOfSymbol: Readonly<Record<string, string>> = { '+': 'add', '-': 'destroy', '~': 'change', '-/+': 'replace', '+/-': 'replace' };

function outputLine(line: string): string {
  const action = actionOfSymbol[/^ *([-+~]|-\/\+|\+\/-) /.exec(line)?.[1] ?? ''];
  return action ? `<span class="${action}">${escapeHtml(line)}</span>` : escapeHtml(line);
}
