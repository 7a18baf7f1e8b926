import { dirname, resolve } from 'node:path';
import { renderUnit, type RenderFormat } from '../../config/inspect/render.js';
import { writeFileAtomic } from '../../host/files.js';
import { hasSecrets } from '../../host/secrets.js';
import { defineCommand } from '../command.js';
import { sessionFlags } from '../flags/run.js';
import { selectionFlags } from '../flags/selection.js';
import { defineFlags } from '../flags/spec.js';
import { forEachUnit, openInspection } from '../inspection.js';

const renderFlags = defineFlags({
  format: { type: 'string', choices: ['hcl', 'json'], variables: ['TG_RENDER_FORMAT'], describe: 'The form of the result (default: hcl)' },
  json: { type: 'boolean', variables: ['TG_RENDER_JSON'], describe: 'The same as --format json' },
  write: {
    type: 'boolean',
    short: 'w',
    variables: ['TG_RENDER_WRITE'],
    describe: 'Write terragrunt.rendered.hcl or .json beside the config instead of printing',
  },
  out: {
    type: 'string',
    value: 'FILE',
    aliases: ['terragrunt-json-out', 'json-out'],
    variables: ['TG_RENDER_OUT'],
    describe: "The file that --write writes, from the unit's folder",
  },
  'with-metadata': {
    type: 'boolean',
    variables: ['TG_RENDER_WITH_METADATA'],
    describe: 'In JSON, give the file that each setting came from',
  },
  'disable-dependent-modules': {
    type: 'boolean',
    aliases: ['terragrunt-json-disable-dependent-modules'],
    inert: true,
    describe: 'Dependents are never looked for',
  },
  all: { type: 'boolean', short: 'a', variables: ['TG_RENDER_ALL'], describe: 'Render every unit below this folder' },
});

export const command = defineCommand({
  examples: [
    ['tfo render --json | jq .inputs', "Show the unit's inputs"],
    ['tfo render --all --json --write', 'Write terragrunt.rendered.json in every unit'],
  ],
  flags: { ...sessionFlags, ...selectionFlags, ...renderFlags },
  async run(invocation) {
    const { flags, log, print } = invocation;
    // The older command always wrote a file, of another name.
    const older = invocation.name === 'render-json';
    const json = older || flags.json || flags.format === 'json';
    const format: RenderFormat = !json ? 'hcl' : flags['with-metadata'] ? 'json-with-metadata' : 'json';
    const fileName = flags.out ?? (older ? 'terragrunt_rendered.json' : `terragrunt.rendered.${json ? 'json' : 'hcl'}`);
    const inspection = openInspection(invocation, { command: invocation.name, manyUnits: flags.all });
    const render = async (configPath: string): Promise<() => void> => {
      const { text, missingOutputs } = await renderUnit(await inspection.evaluation(configPath), format);
      return () => {
        const logger = flags.all ? log.forUnit(dirname(configPath)) : log;
        if (missingOutputs.length > 0) logger.warn(`No value yet for ${missingOutputs.join(', ')}; what rests on it is shown as "".`);
        if (older || flags.write) writeFileAtomic(resolve(dirname(configPath), fileName), text, hasSecrets() ? 0o600 : undefined);
        else print(text);
      };
    };
    if (!flags.all) return (await render(inspection.configPath))();
    return forEachUnit(invocation, inspection.session.loader, render);
  },
});
