import { expect, test } from 'vitest';
import { noPaint } from '../../src/report/color.js';
import { layOutGraph } from '../../src/report/files/graph-layout.js';
import { formatHtml } from '../../src/report/files/html.js';
import { formatMarkdown } from '../../src/report/files/markdown.js';
import { formatCsv, formatJson } from '../../src/report/files/terragrunt.js';
import { safeArguments } from '../../src/report/safe-arguments.js';
import { formatSummary } from '../../src/report/summary.js';
import { removedCause } from '../../src/run/events.js';
import { changesOf, reportOf } from './support.js';

const mixed = reportOf(
  { name: 'vpc', changes: changesOf('add a.b', 'add a.c', 'replace a.d', 'import a.e') },
  { name: 'app', changes: changesOf('destroy a.f'), basis: [{ kind: 'mock', output: 'dependency.db.outputs.url' }, { kind: 'state', output: 'x' }] },
  { name: 'db', status: 'failed', reason: 'run error', cause: 'No "such", thing', exitCode: 1 },
  { name: 'web', status: 'skipped', reason: 'ancestor error', culprit: 'db', cause: 'db failed', endedAt: 0 },
  { name: 'other', status: 'excluded', reason: 'excluded by flag', endedAt: 0 },
);

const manyUnits = (count: number) =>
  Array.from({ length: count }, (_, index) => ({
    name: `live/region/unit-${index}`,
    dependencies: index === 0 ? [] : [`live/region/unit-${index - 1}`],
    changes: index % 2 === 0 ? changesOf(`replace thing.number_${index}`) : changesOf(),
    output: 'a line of the plan\n'.repeat(300),
  }));

test('the summary', () => {
  expect(formatSummary(mixed, { paint: noPaint, everyUnit: false })).toBe(`Run summary: plan, 5 units, 1m05s

  Unit  Result     Add  Change  Replace  Destroy  Rests on      Time  Note
  vpc   succeeded    2       0        1        0                1.5s  1 import
  app   succeeded    0       0        0        1  state, mocks  1.5s
  db    failed                                                  1.5s
  web   skipped                                                       db failed

Destroyed or replaced:
  vpc: replace a.d
  app: destroy a.f

Not from real values:
  app: dependency.db.outputs.url (mocks)

Failed:
  db: No "such", thing

Units: 1 failed, 1 skipped, 2 succeeded, 1 excluded. Resources: 2 add, 1 replace, 1 destroy, 1 import.`);
});

test('a long summary leaves out units with nothing to report, unless asked for all', () => {
  const [short, full] = [false, true].map((everyUnit) => formatSummary(reportOf(...manyUnits(60)), { paint: noPaint, everyUnit }));
  expect(short).toContain('30 units with nothing to report');
  expect([short, full].map((text) => text!.includes('unit-59'))).toEqual([false, true]);
});

test("CSV and JSON are in Terragrunt's words", () => {
  expect(formatCsv(mixed).replace(/19\d\d-[^,]+/g, 'T')).toBe(
    'Name,Started,Ended,Result,Reason,Cause,Ref,Cmd,Args\nvpc,T,T,succeeded,,,,plan,\napp,T,T,succeeded,,,,plan,\n' +
      'db,T,T,failed,run error,"No ""such"", thing",,plan,\nweb,T,T,early exit,ancestor error,db,,plan,\n',
  );
  const [vpc] = JSON.parse(formatJson(mixed));
  expect({ ...vpc, Started: Date.parse(vpc.Started), Ended: Date.parse(vpc.Ended) }).toEqual({ Name: 'vpc', Started: 0, Ended: 1500, Result: 'succeeded', Cmd: 'plan' });
});

test("users' text stays text in every format", () => {
  const name = '=1|`<img src=x>';
  const report = reportOf({ name, status: 'failed', cause: '@team <b>', output: '```\n</pre><script>x</script>' });
  expect(formatCsv(report)).toContain(`\n'${name},`);
  expect(formatHtml(report)).not.toMatch(/<img|<b>@|@team <b>|<script>x/);
  const markdown = formatMarkdown(report);
  expect(markdown).toContain('| `` =1\\|`<img src=x> `` | failed |');
  expect(markdown).toContain(': `@team <b>`\n');
  expect(markdown).toContain('````text\n```\n</pre><script>x</script>\n````');
});

test('values given on the command line are kept out of reports', () => {
  expect(safeArguments(['-var', 'a=1', '-var=b=2=3', '-backend-config=key=4', '-backend-config=file.hcl', '-lock=false'])).toEqual(
    ['-var', 'a=(sensitive)', '-var=b=(sensitive)', '-backend-config=key=(sensitive)', '-backend-config=file.hcl', '-lock=false'],
  );
});

test.each([1, 30, 200, 5000])('Markdown for %i units fits a comment, closes what it opens and shows a failure first', (count) => {
  const text = formatMarkdown(reportOf(...manyUnits(count), { name: 'last', status: 'failed', cause: 'boom' }));
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(text.split('<details>').length).toBe(text.split('</details>').length);
  expect(text.split('```text\n').length).toBe(text.split('\n```\n').length);
  expect(text.slice(0, 300)).toContain('- `last`: `boom`');
  expect(text).toContain('a line of the plan');
  expect(text.includes('more that do not fit here')).toBe(count >= 200);
});

test('the HTML page loads nothing, and links each unit in the graph to its plan', () => {
  const page = formatHtml(reportOf({ name: 'vpc' }, { name: 'app', dependencies: ['vpc'], changes: changesOf('destroy a.b'), output: '  - id = 1' }));
  expect(page).not.toMatch(/https?:|src=/);
  expect(page).toContain('<a href="#u1" class="destroys"><title>app: 1 destroy</title>');
  expect(page).toContain('<path data-from="u0" data-to="u1"');
  expect(page).toMatch(/<aside id="u1".*<pre><span class="destroy"> {2}- id = 1/);
});

test('the graph puts dependents to the right, also in a chain of 10,000', () => {
  const { boxes, edges } = layOutGraph(reportOf(...manyUnits(10_000).reverse()).units);
  expect(edges).toHaveLength(9999);
  expect(edges.every(([parent, child]) => boxes[parent]!.x + boxes[parent]!.width < boxes[child]!.x)).toBe(true);
});

test('a removed unit is named, unlike the others that a flag leaves out', () => {
  const left = { status: 'excluded', reason: 'excluded by flag' } as const;
  const report = reportOf(...manyUnits(60), { name: 'gone', ...left, cause: removedCause }, { name: 'elsewhere', ...left });
  for (const text of [formatSummary(report, { paint: noPaint, everyUnit: false }), formatMarkdown(report)]) {
    expect(text).toMatch(/gone.*filter-allow-destroy/);
    expect(text).not.toContain('elsewhere');
  }
});
