// A GitLab child pipeline.
import type { Part } from './parts.js';
import { artifacts, jobCommands, labelOf, unitWords, type PipelineOptions } from './script.js';
import { formatPipeline } from './yaml-file.js';

export const gitlab = {
  /** GitLab.com's free tier allows 500 jobs in active pipelines; a part takes two. */
  mostParts: 240,
  reservedKeys: ['script', 'stage', 'needs', 'dependencies', 'when', 'rules', 'artifacts', 'parallel', 'trigger', 'allow_failure'],
};

const mostBytes = 1_000_000;

export function gitlabPipeline(parts: readonly Part[], options: PipelineOptions): string {
  const commands = jobCommands(options, '$CI_PROJECT_DIR');
  const { include, ...template } = options.template;
  const nameOf = (phase: string, id: number): string => `${phase} ${id} (${labelOf(parts[id - 1]!)})`;
  const job = (stage: string, command: string, paths: string[], more: object): object => ({
    extends: '.tfo',
    stage,
    ...more,
    script: [...options.setup, command],
    // Plans hold secrets.
    artifacts: { paths, when: 'always', expire_in: '1 week', access: 'developer' },
  });
  const notice = (stage: string, text: string): object => ({ extends: '.tfo', stage, dependencies: [], before_script: [], variables: { GIT_STRATEGY: 'none' }, script: [`echo ${text}`] });
  const summary = (stage: string): object => job(stage, commands.summary(), [artifacts.page, artifacts.markdown], { when: 'always' });

  const plans = parts.map((part): [string, object] => {
    const paths = [`${artifacts.plans}/${part.id}.tgz`, `${artifacts.reports}/plan-${part.id}.tfo.json`];
    return [nameOf('plan', part.id), job('plan', commands.plan(String(part.id), unitWords(part)), paths, { needs: [] })];
  });
  const applies = parts.map(({ id, after }): [string, object] => {
    const needs = [nameOf('plan', id), ...['approve', ...after.map((other) => nameOf('apply', other))].map((name) => ({ job: name, artifacts: false }))];
    return [nameOf('apply', id), job('apply', commands.apply(String(id)), [`${artifacts.reports}/apply-${id}.tfo.json`], { needs, interruptible: false })];
  });
  const gate = { ...notice('approve', 'Approved'), ...(!options.autoApprove && { when: 'manual', allow_failure: false }) };
  const applying = options.planOnly ? [] : [['approve', gate], ...applies, ['apply summary', summary('report')]];
  // GitLab refuses a pipeline without jobs.
  const jobs = parts.length === 0 ? [['no units', notice('plan', 'No unit is selected')]] : [...plans, ['plan summary', summary('review')], ...applying];

  const pipeline = {
    include,
    // Without it, a child of a merge request's pipeline gets no jobs.
    workflow: { rules: [{ when: 'always' }] },
    stages: ['plan', 'review', 'approve', 'apply', 'report'],
    '.tfo': { ...template, variables: { TF_IN_AUTOMATION: 'true', ...(template['variables'] as object | undefined) } },
    ...(Object.fromEntries(jobs) as object),
  };
  return formatPipeline(pipeline, 'ci gitlab', mostBytes, 'Write several pipelines, with --shard or --include-dir.');
}
