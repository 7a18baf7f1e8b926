import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { defineCommand } from '../command.js';
import { createFlags } from '../flags/scaffold.js';
import { catalogFor, create, sessionFor } from '../scaffolding.js';

export const command = defineCommand({
  usage: '[SOURCE [TEMPLATE]]',
  examples: [
    ['tfo scaffold github.com/acme/modules//vpc', "Write a terragrunt.hcl for the module's latest release"],
    ['tfo scaffold --template-url ./template --output-folder out --var Name=web', 'Render a Boilerplate or Copier template'],
    ['tfo scaffold --project --output-folder infra', 'Start a repository with several environments'],
  ],
  flags: {
    'template-url': { type: 'string', value: 'SOURCE', variables: false, describe: 'A Boilerplate or Copier template' },
    project: { type: 'boolean', variables: false, describe: 'Start a repository with several environments' },
    ...createFlags,
    parallelism: { type: 'number', value: 'N', describe: 'Accepted; dependencies render one after another' },
  },
  async run(invocation) {
    const { args, flags, workingDir } = invocation;
    const [source, second, extra] = args;
    const templateUrl = flags['template-url'];
    if (extra !== undefined) throw new TfoError(`Unexpected argument "${extra}".`);
    if (Boolean(flags.project) === ((source ?? templateUrl) !== undefined))
      throw new TfoError('Name one thing to scaffold: a SOURCE, --template-url SOURCE or --project.');
    const catalog = source === undefined ? undefined : await catalogFor(invocation, resolve(workingDir, flags['output-folder'] ?? '.'));
    await create(invocation, { source, second, templateUrl, catalog }, sessionFor(invocation));
  },
});
