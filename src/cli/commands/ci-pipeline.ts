// `ci gitlab` and `ci github`.
import { resolve } from 'node:path';
import { github, githubOutputs, githubWorkflow } from '../../ci/pipeline/github.js';
import { gitlab, gitlabPipeline } from '../../ci/pipeline/gitlab.js';
import { splitIntoParts, type Part } from '../../ci/pipeline/parts.js';
import type { PipelineOptions } from '../../ci/pipeline/script.js';
import { readTemplate } from '../../ci/pipeline/yaml-file.js';
import { repositoryRoot } from '../../graph/traverse.js';
import { TfoError } from '../../host/errors.js';
import { writeFileAtomic } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';
import { relativePosix } from '../../host/paths.js';
import { maskSource } from '../../source/url-text.js';
import { defineCommand, type Invocation } from '../command.js';
import { jobFlags, pipelineFlags } from '../flags/ci.js';
import { configFlags } from '../flags/config.js';
import { globalFlags } from '../flags/global.js';
import { instanceFlags } from '../flags/instance.js';
import { parseArguments } from '../flags/parse.js';
import { selectionFlags } from '../flags/selection.js';
import { variablesOf, type FlagGroup } from '../flags/spec.js';
import { selectFor } from '../selection.js';
import { openSession } from '../session.js';
import { generateStacksFor } from '../stacks.js';

type PipelineInvocation = Invocation<typeof pipelineFlags>;

/** They say what is deployed and from where, which the jobs must see alike. */
const deploymentFlags = { ...configFlags, ...instanceFlags, 'follow-symlinks': jobFlags['follow-symlinks'] };
const usage = '[-- flags for the jobs]';

export const gitlabCommand = defineCommand({
  usage,
  examples: [
    ['tfo ci gitlab --affected --plan-only --out plan.yml', "Plan what a merge request's changes affect"],
    ['tfo ci gitlab --template ci/job.yml -- --forbid-destroy', 'Plan and apply every unit, destroying nothing'],
  ],
  flags: pipelineFlags,
  async run(invocation) {
    const options = optionsOf(invocation, gitlab.reservedKeys);
    output(invocation, gitlabPipeline(await partsFor(invocation, gitlab.mostParts), options));
  },
});

export const githubCommand = defineCommand({
  usage,
  examples: [
    ['tfo ci github --setup "npm ci" --tfo-command "npx tfo"', 'A workflow that names the units there are now'],
    ['tfo ci github --dynamic --affected --template ci/job.yml', 'A workflow that selects the affected units on each run'],
  ],
  flags: {
    dynamic: { type: 'boolean', variables: false, describe: 'Let the workflow select the units on each run, instead of naming them' },
    matrices: { type: 'boolean', variables: false, describe: "Print only the matrices, as lines for a job's outputs" },
    branch: { type: 'string', value: 'NAME', variables: false, describe: 'Apply what is pushed to this branch (default: main)' },
    environment: { type: 'string', value: 'NAME', variables: false, describe: 'The environment whose reviewers are the gate (default: tfo-apply)' },
    ...pipelineFlags,
  },
  async run(invocation) {
    const { flags, log } = invocation;
    if (flags.matrices) return output(invocation, githubOutputs(await partsFor(invocation, github.mostParts)));
    const options = { ...optionsOf(invocation, github.reservedKeys), branch: flags.branch || 'main', environment: flags.environment || 'tfo-apply' };
    if (options.setup.length === 0 && !flags.template) log.warn("GitHub's runners have no tfo. Install it with --setup or --template.");
    if (!flags.dynamic) return output(invocation, githubWorkflow(await partsFor(invocation, github.mostParts), options));
    const affected = flags.affected === '';
    const args = wordsOf({ ...flags, affected: affected ? undefined : flags.affected }, { jobs: pipelineFlags.jobs, ...selectionFlags, ...deploymentFlags }, log);
    return output(invocation, githubWorkflow({ args, affected }, options));
  },
});

function optionsOf({ flags, args, rest, workingDir, log }: PipelineInvocation, reservedKeys: readonly string[]): PipelineOptions {
  const stray = [...args, ...parseArguments(rest, { ...globalFlags, ...jobFlags }, { env: {} }).args][0];
  if (stray !== undefined) throw new TfoError(`Unexpected argument "${stray}". Select units with flags such as --include-dir.`);
  if (flags['filter-allow-destroy']) throw new TfoError('A pipeline does not destroy removed units. Use "tfo run-all apply --filter-allow-destroy" in a job of its own.');
  const root = repositoryRoot(workingDir);
  if (!root) throw new TfoError(`${workingDir} is not in a git repository, so its place in a job's checkout is unknown.`);
  return {
    tfo: flags['tfo-command'] || 'tfo',
    setup: flags.setup,
    template: flags.template ? readTemplate(resolve(workingDir, flags.template), reservedKeys) : {},
    workingDir: relativePosix(root, workingDir),
    jobArgs: [...wordsOf(flags, deploymentFlags, log), ...rest],
    planOnly: flags['plan-only'] ?? false,
    autoApprove: flags['no-gate'] ?? false,
    replan: !flags['no-replan'],
  };
}

async function partsFor(invocation: PipelineInvocation, mostParts: number): Promise<Part[]> {
  const { flags, log, workingDir } = invocation;
  const jobs = flags.jobs ?? 20;
  if (jobs === 0) throw new TfoError('--jobs must be at least 1.');
  if (jobs > mostParts) log.warn(`The platform's limits leave room for ${mostParts} plan jobs, not ${jobs}.`);
  const session = openSession(invocation, { command: 'plan', args: [], manyUnits: true });
  await generateStacksFor(invocation, session);
  const selection = await selectFor(invocation, { loader: session.loader, command: 'plan' });
  selection.dispose();
  const outside = selection.units.find(({ name }) => name === '..' || name.startsWith('../'));
  if (outside) throw new TfoError(`The unit ${outside.name} lies outside ${workingDir}. Write the pipeline from a folder that holds all its units.`);
  if (selection.units.length === 0) log.warn(`No unit is selected in ${workingDir}.`);
  return splitIntoParts(selection, Math.min(jobs, mostParts));
}

/** The command-line words that give these flags their values again. */
function wordsOf(values: Readonly<Record<string, unknown>>, group: FlagGroup, log: Logger): string[] {
  return Object.entries(group).flatMap(([name, spec]) => {
    const words = [values[name] ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name}=${String(value)}`));
    if (words.every((word) => maskSource(word) === word)) return words;
    log.warn(`--${name} holds credentials, so it is not written to the file. Give the jobs ${variablesOf(name, spec)[0]} instead.`);
    return [];
  });
}

function output({ flags, workingDir, print }: PipelineInvocation, text: string): void {
  if (flags.out) writeFileAtomic(resolve(workingDir, flags.out), text);
  else print(text);
}
