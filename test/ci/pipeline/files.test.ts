import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { github, githubOutputs, githubWorkflow } from '../../../src/ci/pipeline/github.js';
import { gitlab, gitlabPipeline } from '../../../src/ci/pipeline/gitlab.js';
import { splitIntoParts } from '../../../src/ci/pipeline/parts.js';
import { decodeName, shellWord, unitWords } from '../../../src/ci/pipeline/script.js';
import { makeRepo } from '../../support/repo.js';
import { graphOf, oddNames, shapes } from './graphs.js';
import { gitlabCiLocal, workflowErrors } from './validators.js';

const options = { tfo: 'tfo', setup: [], template: {}, workingDir: '.', jobArgs: [], planOnly: false, autoApprove: false, replan: true, branch: 'main', environment: 'apply' };

describe.each(Object.keys(shapes))('5,000 units: %s', (shape) => {
  const graph = graphOf(5000, shapes[shape]);

  test("are within GitLab's limits", () => {
    const text = gitlabPipeline(splitIntoParts(graph, gitlab.mostParts), options);
    const jobs = Object.entries<{ script?: string[]; needs?: (string | { job: string })[] }>(parse(text)).filter(([, job]) => job.script);
    const names = new Set(jobs.map(([name]) => name));
    expect(jobs.length).toBeLessThanOrEqual(500);
    expect(jobs.filter(([name, { needs = [] }]) => name.length > 128 || needs.length > 50)).toEqual([]);
    expect(jobs.flatMap(([, { needs = [] }]) => needs).filter((need) => !names.has(typeof need === 'string' ? need : need.job))).toEqual([]);
    expect(new Set(text.match(/\bunit-\d+/g)).size).toBe(5000);
  });

  test("are within GitHub's limits, and valid", async () => {
    const text = githubWorkflow(splitIntoParts(graph, github.mostParts), options);
    const jobs = Object.values<{ strategy?: { matrix: { include: object[] } } }>(parse(text).jobs);
    expect(jobs.reduce((sum, job) => sum + (job.strategy?.matrix.include.length ?? 1), 0)).toBeLessThanOrEqual(256);
    expect(new Set(text.match(/\bunit-\d+/g)).size).toBe(5000);
    expect(await workflowErrors(text)).toEqual([]);
  });
});

test.each([0, 5000])("a pipeline for %i units passes GitLab's schema", (size) => {
  const repo = makeRepo({ '.gitlab-ci.yml': gitlabPipeline(splitIntoParts(graphOf(size, shapes.hub), 20), options) });
  const { status, output } = gitlabCiLocal(repo, ['--list']);
  expect(status, output).toBe(0);
  expect(output).toContain(size > 0 ? 'apply 20' : 'no units');
});

test('every form of workflow is valid, and the validator can fail', async () => {
  const parts = splitIntoParts(graphOf(20, shapes.hub), 5);
  const dynamic = { args: oddNames.map((name) => `--include-dir=${name}`), affected: true };
  for (const selection of [parts, [], dynamic]) {
    for (const more of [{}, { planOnly: true }, { autoApprove: true, workingDir: '${{ x }}', template: { 'runs-on': ['own'], steps: [{ run: 'true' }] } }]) {
      expect(await workflowErrors(githubWorkflow(selection, { ...options, ...more }))).toEqual([]);
    }
  }
  expect(await workflowErrors(githubWorkflow(parts, { ...options, setup: ['${{ nothing.here }}'] }))).not.toEqual([]);
});

test('a file that the platform would refuse is an error', () => {
  const parts = splitIntoParts(graphOf(12_000, shapes.independent), 10);
  expect(() => githubWorkflow(parts, options)).toThrow(/the platform takes 500000.*--shard/);
  expect(() => githubOutputs(parts)).toThrow(/do not fit/);
});

test('any name or argument reaches tfo as it is', () => {
  const texts = [...oddNames, '$[[ inputs.x ]]', "$'{", 'new\nline', ...fc.sample(fc.string({ minLength: 1 }), 200)];
  const words = `${unitWords({ id: 1, units: texts, shared: false, upstream: [], after: [] })} ${texts.map(shellWord).join(' ')}`;
  const received = execFileSync('sh', ['-c', `printf '%s\\0' ${words}`], { encoding: 'utf8', cwd: makeRepo().root }).split('\0');
  expect([...received.slice(0, texts.length).map(decodeName), ...received.slice(texts.length, -1)]).toEqual([...texts, ...texts]);
  expect(words).not.toMatch(/\$\{\{|\$\[\[/);
});
