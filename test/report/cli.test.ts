import { expect, test } from 'vitest';
import { formatFullReport } from '../../src/report/files/full.js';
import { makeRepo } from '../support/repo.js';
import { reportOf } from './support.js';

test('two jobs plan with real TF, and their reports merge into one', async () => {
  const repo = makeRepo({
    'good/terragrunt.hcl': '',
    'good/main.tf': 'resource "terraform_data" "made_here" {}\n',
    'bad/terragrunt.hcl': '',
    'bad/main.tf': 'output "x" { value = local.nowhere }\n',
  });
  const job = (unit: string) => repo.run(['run-all', 'plan', '--include-dir', unit, '--log-format', 'json', '--report-file', `out/${unit}/job.tfo.json`]);
  const [good, bad] = await Promise.all([job('good'), job('bad')]);
  expect([good.code, bad.code]).toEqual([0, 1]);
  const entries = (good.stdout + good.stderr).trim().split('\n').map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ level: 'stdout', 'working-dir': 'good', msg: 'Plan: 1 to add, 0 to change, 0 to destroy.' }));

  const merged = await repo.run(['report', 'merge', 'out', '--report-file', 'all.md', '--report-file', 'all.json', '--report-schema-file', 'schema']);
  expect(merged.code).toBe(1);
  expect(merged.stdout).toContain('Units: 1 failed, 1 succeeded. Resources: 1 add.');
  expect(repo.read('all.md')).toMatch(/undeclared local value[^]*terraform_data\.made_here will be created/);
  expect(JSON.parse(repo.read('all.json')).map((row: Record<string, string>) => `${row.Name} ${row.Result}`).sort()).toEqual(['bad failed', 'good succeeded']);
  expect(JSON.parse(repo.read('schema')).items.required).toContain('Result');
});

test('a retried job replaces its failure, and an exclusion replaces nothing', async () => {
  const repo = makeRepo({
    'retry.tfo.json': formatFullReport(reportOf({ name: 'a', endedAt: 2 })),
    'first.tfo.json': formatFullReport(reportOf({ name: 'a', status: 'failed', endedAt: 1 })),
    'other.tfo.json': formatFullReport(reportOf({ name: 'a', status: 'excluded', endedAt: 3 })),
  });
  expect((await repo.ok(['report', 'merge', '.'])).stdout).toContain('Units: 1 succeeded.');
});

test.each([
  ['{"format": "tfo-re', 'r.json is not valid JSON'],
  ['[]', 'r.json is not a full tfo report'],
  ['{"format": "tfo-report", "version": 2}', 'version 2'],
  [formatFullReport(reportOf({ name: 'a', status: 'fine' as 'failed' })), 'units[0].status is missing or not valid'],
])('a bad report is refused: %#', async (text, cause) => {
  const { code, stderr } = await makeRepo({ 'r.json': text }).run(['report', 'merge', 'r.json']);
  expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
});

test('a custom log format shapes the log, and a bad one is refused', async () => {
  const repo = makeRepo();
  expect((await repo.run(['report', 'merge', '--log-custom-format', '<%level> %msg'])).stderr).toMatch(/^<error> Name the reports/);
  expect((await repo.run(['report', 'merge', '--log-custom-format', '%x'])).stderr).toContain('invalid placeholder name "x"');
});
