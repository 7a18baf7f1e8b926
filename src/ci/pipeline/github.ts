// A GitHub Actions workflow. Its matrices are written into it, or computed by its first job.
import { TfoError } from '../../host/errors.js';
import type { Part } from './parts.js';
import { artifacts, jobCommands, labelOf, shellWord, unitWords, type PipelineOptions } from './script.js';
import { formatPipeline } from './yaml-file.js';

export const github = {
  /** A workflow run may have 256 matrix jobs; a part takes two. */
  mostParts: 125,
  reservedKeys: ['name', 'needs', 'if', 'strategy', 'outputs', 'uses', 'continue-on-error'],
};

export interface GithubOptions extends PipelineOptions {
  /** Pushes to it are applied. */
  readonly branch: string;
  /** Its required reviewers are the gate. */
  readonly environment: string;
}

/** How the first job selects units: its flags, and whether it compares with the base of the push or pull request. */
export interface DynamicSelection {
  readonly args: readonly string[];
  readonly affected: boolean;
}

type Matrices = Record<'plan' | 'shared' | 'apply', object[]>;

const mostBytes = 500_000;
// A job's outputs may take 1 MB in UTF-16.
const mostOutputCharacters = 500_000;
const advice = 'Write several workflows, with --shard or --include-dir.';

/** Lines for $GITHUB_OUTPUT. */
export function githubOutputs(parts: readonly Part[]): string {
  const text = Object.entries(matricesOf(parts)).map(([name, entries]) => `${name}=${JSON.stringify(entries)}\n`).join('');
  if (text.length > mostOutputCharacters) throw new TfoError(`The names of the selected units do not fit a job's outputs. ${advice}`);
  return text;
}

export function githubWorkflow(selection: readonly Part[] | DynamicSelection, options: GithubOptions): string {
  const commands = jobCommands(options, '$GITHUB_WORKSPACE');
  const [fixed, dynamic] = 'args' in selection ? [undefined, selection] : [matricesOf(selection), undefined];
  const { steps: ownSteps = [], ...template } = options.template;
  if (!Array.isArray(ownSteps)) throw new TfoError('"steps" in the template must be a list.');
  const runner = { 'runs-on': template['runs-on'] ?? 'ubuntu-latest' };

  const job = (head: object, steps: object[], checkout: object = {}): object => ({
    ...head,
    ...runner,
    ...template,
    steps: [{ uses: 'actions/checkout@v5', ...checkout }, ...(ownSteps as object[]), ...options.setup.map((run) => ({ run })), ...steps],
  });
  const hasUnits = (name: keyof Matrices): string[] => (dynamic ? [`needs.select.outputs.${name} != '[]'`] : []);
  const head = (needs: string[], conditions: string[]): object => ({
    needs: dynamic || needs.length > 0 ? [...(dynamic ? ['select'] : []), ...needs] : undefined,
    if: conditions.length > 0 ? expression(conditions.join(' && ')) : undefined,
  });
  const matrixJob = (phase: string, name: keyof Matrices, needs: string[], conditions: string[], steps: object[]): object | undefined => {
    const strategy = { 'fail-fast': false, matrix: { include: fixed?.[name] ?? expression(`fromJSON(needs.select.outputs.${name})`) } };
    const title = `${phase} ${expression('matrix.id')} (${expression('matrix.label')})`;
    return fixed?.[name].length === 0 ? undefined : job({ name: title, ...head(needs, [...conditions, ...hasUnits(name)]), strategy }, steps);
  };
  const id = expression('matrix.id');
  const report = (phase: string): object => upload(`tfo-report-${phase}-${id}`, artifacts.reports, expression('!cancelled()'));
  const summary = (name: string, needs: string[], conditions: string[]): object =>
    job(head(needs, ['!cancelled()', ...conditions]), [
      download({ pattern: 'tfo-report-*', 'merge-multiple': true, path: artifacts.reports }),
      { run: commands.summary() },
      { if: expression('!cancelled()'), run: `cat "$GITHUB_WORKSPACE/${artifacts.markdown}" >> "$GITHUB_STEP_SUMMARY"` },
      upload(name, artifacts.page, expression('!cancelled()')),
    ]);

  const applySteps = [download({ name: `tfo-plans-${id}`, path: artifacts.plans }), { run: commands.apply(id) }, report('apply')];
  const applyShared = matrixJob('apply', 'shared', ['approve'], [], applySteps);
  const first = applyShared ? ['apply-shared'] : [];
  const approved = "needs.approve.result == 'success'";
  // With no shared unit their job is skipped, which by default would skip this one.
  const sharedDone = dynamic ? ['!cancelled()', approved, "(needs.apply-shared.result == 'success' || needs.select.outputs.shared == '[]')"] : [];
  const onBranch = ["github.event_name != 'pull_request'", `github.ref == 'refs/heads/${options.branch.replaceAll("'", "''")}'`];
  const applying = {
    approve: { ...head(['plan', 'plan-summary'], onBranch), ...runner, ...gate(options) },
    'apply-shared': applyShared,
    apply: matrixJob('apply', 'apply', ['approve', ...first], sharedDone, applySteps),
    'apply-summary': summary('tfo-apply-summary', ['approve', ...first, 'apply'], [approved]),
  };
  const jobs = {
    select: dynamic && job(selectOutputs(), [selectStep(dynamic, commands.inWorkingDir)], { with: { 'fetch-depth': 0 } }),
    plan: matrixJob('plan', 'plan', [], [], [{ run: commands.plan(id, expression('matrix.units')) }, upload(`tfo-plans-${id}`, artifacts.plans), report('plan')]),
    'plan-summary': summary('tfo-plan-summary', ['plan'], ["needs.plan.result != 'skipped'"]),
    ...(!options.planOnly && applying),
  };
  const workflow = {
    name: 'tfo',
    on: { pull_request: {}, push: { branches: [options.branch] }, workflow_dispatch: {} },
    permissions: { contents: 'read' },
    env: { TF_IN_AUTOMATION: 'true' },
    defaults: { run: { shell: 'bash' } },
    jobs: fixed?.plan.length === 0 ? { 'no-units': { ...runner, steps: [{ run: 'echo No unit is selected' }] } } : jobs,
  };
  return formatPipeline(workflow, 'ci github', mostBytes, advice);
}

function matricesOf(parts: readonly Part[]): Matrices {
  const entry = (part: Part): object => ({ id: part.id, label: labelOf(part) });
  return {
    plan: parts.map((part) => ({ ...entry(part), units: unitWords(part) })),
    shared: parts.filter(({ shared }) => shared).map(entry),
    apply: parts.filter(({ shared }) => !shared).map(entry),
  };
}

function selectOutputs(): object {
  return { outputs: Object.fromEntries(['plan', 'shared', 'apply'].map((name) => [name, expression(`steps.tfo.outputs.${name}`)])) };
}

function selectStep({ args, affected }: DynamicSelection, inWorkingDir: (words: string) => string): object {
  // A run started by hand has no base, and takes every unit.
  const words = [inWorkingDir('ci github --matrices'), ...args.map(shellWord), ...(affected ? ['${BASE:+"--affected=$BASE"}'] : [])];
  const env = affected ? { BASE: expression('github.event.pull_request.base.sha || github.event.before') } : undefined;
  return { id: 'tfo', env, run: `${words.join(' ')} >> "$GITHUB_OUTPUT"` };
}

/** GitHub creates a missing environment without reviewers, so the gate makes sure that somebody has approved. */
function gate({ autoApprove, environment }: GithubOptions): object {
  if (autoApprove) return { steps: [{ run: 'echo Approved' }] };
  const script = [
    'const { data } = await github.rest.actions.getReviewsForRun({ ...context.repo, run_id: context.runId });',
    "if (!data.some(({ state }) => state === 'approved')) core.setFailed('Nobody approved this run. Give its environment required reviewers.');",
  ];
  return { environment, permissions: { actions: 'read' }, steps: [{ uses: 'actions/github-script@v8', with: { script: script.join('\n') } }] };
}

function upload(name: string, path: string, condition?: string): object {
  return { if: condition, uses: 'actions/upload-artifact@v4', with: { name, path, 'include-hidden-files': true, overwrite: true, 'retention-days': 7 } };
}

function download(settings: object): object {
  return { uses: 'actions/download-artifact@v5', with: settings };
}

function expression(text: string): string {
  return `\${{ ${text} }}`;
}
