import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkName, contextFileName, findContextsDir, listContexts, readContext, settingAt, sharedContext, templateContext } from '../../config/instance/contexts.js';
import { Instance } from '../../config/instance/instance.js';
import { selectUnits } from '../../graph/select-units.js';
import { TfoError } from '../../host/errors.js';
import { isFile, writeFileAtomic } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import { defineCommand } from '../command.js';
import { configFlags } from '../flags/config.js';
import { manyUnitsFlags } from '../flags/run.js';
import { defineFlags } from '../flags/spec.js';
import { loaderFor } from '../loader.js';
import { withManyUnits } from '../many-units.js';
import { refuseWhileResourcesRemain, unitsByEdition } from './edition.js';

const plainContext = `${JSON.stringify({ metadata: { description: '', environment: 'ENVIRONMENT_NAME' } }, null, 2)}\n`;

export const listCommand = defineCommand({
  flags: defineFlags({ json: { type: 'boolean', describe: "Print each context's name, environment and description" } }),
  run({ workingDir, flags, print }) {
    const contextsDir = findContextsDir(workingDir);
    const contexts = (contextsDir ? listContexts(contextsDir) : []).map((name) => {
      const metadata = (key: string): string | undefined => settingAt(readContext(contextsDir!, name), 'metadata', key);
      return { name, environment: metadata('environment') ?? name, description: metadata('description') ?? '' };
    });
    print(flags.json ? `${JSON.stringify(contexts, null, 2)}\n` : contexts.map(({ name }) => `${name}\n`).join(''));
  },
});

export const newCommand = defineCommand({
  usage: 'NAME',
  examples: [['tfo context new dev', 'Create contexts/dev from contexts/template, if there is one']],
  flags: configFlags,
  async run(invocation) {
    const { workingDir, env, log } = invocation;
    const name = nameFrom(invocation.args);
    const contextsDir = findContextsDir(workingDir) ?? join(workingDir, 'contexts');
    const folder = join(contextsDir, name);
    if (existsSync(folder)) throw new TfoError(`${folder} exists already.`);
    const template = (file: string): string | undefined => (isFile(join(contextsDir, templateContext, file)) ? readTextFile(join(contextsDir, templateContext, file)) : undefined);
    writeFileAtomic(join(folder, contextFileName), (template(contextFileName) ?? plainContext).replaceAll('ENVIRONMENT_NAME', name));

    const variables = template('standard.tfvars');
    const { units } = variables === undefined ? { units: [] } : await selectUnits({ loader: loaderFor(invocation), workingDir: dirname(contextsDir), env, log, tolerant: true });
    const instance = new Instance({ context: name }, env);
    for (const { dir } of units) writeFileAtomic(join(folder, `${instance.of(dir).unitName}.tfvars`), variables!);
    log.info(`Created ${folder}.`);
  },
});

export const removeCommand = defineCommand({
  usage: 'NAME',
  flags: defineFlags({ force: { type: 'boolean', variables: false, describe: 'Do not look for resources that remain' }, ...manyUnitsFlags }),
  async run(invocation) {
    const context = nameFrom(invocation.args);
    const contextsDir = findContextsDir(invocation.workingDir);
    if (!contextsDir) throw new TfoError(`There is no contexts folder in or above ${invocation.workingDir}.`);
    readContext(contextsDir, context);
    if (!invocation.flags.force) {
      const whole = { ...invocation, workingDir: dirname(contextsDir), flags: { ...invocation.flags, context, edition: undefined } };
      await withManyUnits(whole, { name: 'workspace', args: [] }, async (session, { units }) => {
        for (const [edition, owners] of await unitsByEdition(session, units)) await refuseWhileResourcesRemain(session.forInstance({ edition }), owners);
      }).catch((error: unknown) => {
        throw error instanceof TfoError ? new TfoError(`${error.message}\nTo remove the context's files all the same, pass --force.`) : error;
      });
    }
    rmSync(join(contextsDir, context), { recursive: true });
    invocation.log.info(`Removed ${join(contextsDir, context)}.`);
  },
});

function nameFrom([name]: readonly string[]): string {
  if (name === undefined) throw new TfoError('Name the context.');
  if (name === sharedContext || name === templateContext) throw new TfoError(`"${name}" is not a context: that folder serves all of them.`);
  checkName('context', name);
  return name;
}
