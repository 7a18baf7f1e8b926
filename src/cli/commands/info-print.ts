import { dirname } from 'node:path';
import { placeOf } from '../../run/unit/place.js';
import { defineCommand } from '../command.js';
import { sessionFlags } from '../flags/run.js';
import { selectionFlags } from '../flags/selection.js';
import { forEachUnit } from '../inspection.js';
import { unitFor } from '../run-single.js';
import { openSession } from '../session.js';

// The older command's own spelling of the same fields.
const olderNames: Record<string, string> = {
  config_path: 'ConfigPath',
  download_dir: 'DownloadDir',
  iam_role: 'IamRole',
  terraform_binary: 'TerraformBinary',
  terraform_command: 'TerraformCommand',
  working_dir: 'WorkingDir',
};

export const command = defineCommand({
  examples: [['cd "$(tfo info print | jq -r .working_dir)"', 'Go to where TF runs']],
  flags: { ...sessionFlags, ...selectionFlags, all: { type: 'boolean', short: 'a', describe: 'Print one object for each unit below this folder' } },
  async run(invocation) {
    const { flags, name, print } = invocation;
    const older = name === 'terragrunt-info';
    const session = openSession(invocation, { command: older ? name : 'print', manyUnits: flags.all });
    const describe = async (configPath: string): Promise<() => void> => {
      const config = await session.locate(configPath);
      const { layout, workingDir } = placeOf(session, config);
      const chosen = flags['tf-path'] || config.terraformBinary;
      const fields = Object.entries({
        config_path: config.configPath,
        download_dir: dirname(layout.unitCacheDir),
        iam_role: flags['iam-assume-role'] || config.iam.role || '',
        terraform_binary: chosen || (session.binaries.lookUp(undefined, config.dir)?.name ?? 'tofu'),
        terraform_command: older ? name : 'print',
        working_dir: workingDir,
      });
      return () => print(`${JSON.stringify(Object.fromEntries(fields.map(([key, value]) => [older ? olderNames[key] : key, value])), null, 2)}\n`);
    };
    if (flags.all) return forEachUnit(invocation, session.loader, describe);
    return (await describe((await unitFor(invocation, session)).configPath))();
  },
});
