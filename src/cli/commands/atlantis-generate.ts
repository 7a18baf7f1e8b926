import { resolve } from 'node:path';
import { generateAtlantisConfig } from '../../ci/atlantis/generate.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile, writeFileAtomic } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import { defineCommand } from '../command.js';
import { atlantisFlags } from '../flags/atlantis.js';
import { configFlags } from '../flags/config.js';
import { loaderFor } from '../loader.js';

export const command = defineCommand({
  flags: { ...atlantisFlags, ...configFlags },
  examples: [
    ['tfo atlantis generate --output atlantis.yaml --autoplan --create-workspace', 'As a pre-workflow hook'],
    ['tfo atlantis generate --track-reads --execution-order-groups', 'Watch everything that units read, and apply in order'],
  ],
  async run(invocation) {
    const { flags, workingDir, log, args } = invocation;
    if (args.length > 0) throw new TfoError(`atlantis generate takes no arguments, but got "${args[0]}". Write a switch's value with "=", as in --parallel=false.`);
    if (flags['depends-on'] && !flags['create-project-name']) throw new TfoError('--depends-on refers to projects by name: add --create-project-name.');
    const root = resolve(workingDir, flags.root ?? '.');
    if (!isDirectory(root)) throw new TfoError(`--root ${root} is not a folder.`);
    const output = flags.output ? resolve(workingDir, flags.output) : undefined;
    const split = (values: readonly string[]): string[] => values.flatMap((value) => value.split(',')).filter((value) => value !== '');
    const requirements = split(flags['apply-requirements']);
    const text = await generateAtlantisConfig({
      loader: loaderFor(invocation),
      log,
      root,
      filters: split(flags.filter).map((glob) => resolve(workingDir, glob)),
      previous: output !== undefined && isFile(output) ? { name: output, text: readTextFile(output) } : undefined,
      preserveWorkflows: flags['preserve-workflows'] ?? true,
      preserveProjects: flags['preserve-projects'] ?? false,
      automerge: flags.automerge ?? false,
      parallel: flags.parallel ?? true,
      defaults: {
        autoplan: flags.autoplan,
        workflow: flags.workflow,
        terraformVersion: flags['terraform-version'],
        applyRequirements: requirements.length > 0 ? requirements : undefined,
      },
      ignoreParents: flags['ignore-parent-terragrunt'] ?? true,
      ignoreDependencyBlocks: flags['ignore-dependency-blocks'] ?? false,
      cascade: flags['cascade-dependencies'] ?? true,
      trackReads: flags['track-reads'] ?? false,
      createWorkspace: flags['create-workspace'] ?? false,
      createProjectName: flags['create-project-name'] ?? false,
      executionOrderGroups: flags['execution-order-groups'] ?? false,
      dependsOn: flags['depends-on'] ?? false,
      projectFiles: split(flags['project-hcl-files']),
      useProjectMarkers: flags['use-project-markers'] ?? false,
      innerUnits: flags['create-hcl-project-childs'] ?? false,
      outerUnits: flags['create-hcl-project-external-childs'] ?? true,
    });
    if (output === undefined) invocation.print(text);
    else writeFileAtomic(output, text);
  },
});
