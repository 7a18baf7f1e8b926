import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { makeTempDir, type Repo } from '../../support/repo.js';

type WorkflowParser = typeof import('@actions/workflow-parser');

const require = createRequire(import.meta.url);
let parser: WorkflowParser | undefined;

/** What GitHub's own parser finds wrong with a workflow. It loads only through a bundler. */
export async function workflowErrors(content: string) {
  if (!parser) {
    const file = join(makeTempDir(), 'parser.cjs');
    await build({ input: 'node_modules/@actions/workflow-parser/dist/index.js', platform: 'node', output: { file, format: 'cjs' } });
    parser = require(file) as WorkflowParser;
  }
  const { context, value } = parser.parseWorkflow({ name: 'tfo.yml', content }, new parser.NoOperationTraceWriter());
  if (value) await parser.convertWorkflowTemplate(context, value);
  return context.errors.getErrors().map(({ message }) => message);
}

/** It checks `.gitlab-ci.yml` against GitLab's schema before anything else. */
export function gitlabCiLocal(repo: Repo, args: string[], env = {}) {
  const options = { cwd: repo.root, env: { ...repo.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [require.resolve('gitlab-ci-local/src/index.js'), ...args], options);
  return { status, output: stdout + stderr };
}
