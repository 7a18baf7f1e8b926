// `ci plan` and `ci apply`: what the jobs of a generated pipeline run.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { emptyBundleDir, readBundle, writeBundle } from '../../ci/pipeline/plan-bundle.js';
import { decodeName } from '../../ci/pipeline/script.js';
import { TfoError } from '../../host/errors.js';
import { runAll, type RunAllOptions, type RunSummary } from '../../run/run-all.js';
import { defineCommand, type Invocation } from '../command.js';
import { jobFlags } from '../flags/ci.js';
import { parseArguments } from '../flags/parse.js';
import { runFlags } from '../flags/run.js';
import { selectionFlags } from '../flags/selection.js';
import { queueOptionsOf, withManyUnits } from '../many-units.js';

type JobInvocation = Invocation<typeof jobFlags>;

export const plan = defineCommand({
  usage: '--plans FILE UNIT...',
  examples: [['tfo ci plan --plans 1.tgz prod/vpc prod/my%20app', 'Plan exactly these units; their names are percent-encoded']],
  flags: { upstream: { type: 'list', value: 'UNIT', variables: false, describe: 'Plan this unit too, only to know its coming outputs' }, ...jobFlags },
  async run(invocation) {
    const file = plansFileOf(invocation);
    const [units, upstream] = [invocation.args.map(decodeName), invocation.flags.upstream.map(decodeName)];
    if (units.length === 0) throw new TfoError('Name the units to plan.');
    rmSync(file, { force: true });
    const outDir = emptyBundleDir();
    // Several jobs plan the shared units at once.
    const { exitCode } = await runExactly(invocation, [...upstream, ...units], { command: { name: 'plan', args: ['-lock-timeout=20m'] }, outDir });
    if (exitCode === 0) await writeBundle(file, { outDir, units });
    return exitCode;
  },
});

export const apply = defineCommand({
  usage: '--plans FILE',
  flags: { replan: runFlags.replan, ...jobFlags },
  async run(invocation) {
    const { outDir, units } = await readBundle(plansFileOf(invocation));
    const command = { name: 'apply', args: ['-lock-timeout=20m'] };
    return (await runExactly(invocation, units, { command, outDir, replan: invocation.flags.replan })).exitCode;
  },
});

function plansFileOf({ flags, workingDir }: JobInvocation): string {
  if (!flags.plans) throw new TfoError('Name the file for the plans with --plans.');
  return resolve(workingDir, flags.plans);
}

/** The units were chosen when the pipeline was written, so no variable or filters file may choose again. */
function runExactly(invocation: JobInvocation, names: readonly string[], options: RunAllOptions): Promise<RunSummary> {
  const unset = parseArguments([], selectionFlags, { env: {} }).flags;
  const flags = { ...unset, ...invocation.flags, 'queue-include-dir': names, 'no-filters-file': true };
  return withManyUnits({ ...invocation, flags }, options.command, (session, selection) => {
    const known = new Set([...selection.units, ...selection.leftOut].map(({ name }) => name));
    const missing = names.find((name) => !known.has(name));
    if (missing !== undefined) throw new TfoError(`There is no unit ${missing} in ${invocation.workingDir}. Write the pipeline again.`);
    // A name with glob characters matches more than itself.
    const wanted = new Set(names);
    const exact = { ...selection, units: selection.units.filter(({ name }) => wanted.has(name)), leftOut: selection.leftOut.filter(({ name }) => wanted.has(name)) };
    return runAll(session, exact, { ...queueOptionsOf(flags), ...options, approved: flags['non-interactive'], forbidDestroy: flags['forbid-destroy'] });
  });
}
