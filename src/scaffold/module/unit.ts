import { dirname, join } from 'node:path';
import { readModule } from '../../engine/module.js';
import { formatHcl } from '../../hcl/index.js';
import { errorMessage, TfoError } from '../../host/errors.js';
import { isDirectory, isFile } from '../../host/files.js';
import { formatValue } from '../../template/format.js';
import type { TemplateValue } from '../../template/value.js';
import { configName } from '../boilerplate/config.js';
import { textEntry } from '../entries.js';
import { copierFileIn, privateCopy, type Fetched } from '../fetch.js';
import type { Job } from '../job.js';
import { portableSource } from '../record.js';
import { componentFiles, copyComponent } from './copy.js';
import { fillInputs, inputNamesIn, readInputs, templateInputs } from './inputs.js';
import { unitFile } from './unit-file.js';

/** The template that a module brings along, from its folder. */
export function ownTemplateOf(dir: string): string | undefined {
  return isDirectory(join(dir, '.boilerplate')) ? '.boilerplate' : isFile(join(dir, configName)) ? '.' : undefined;
}

/** Renders a unit for a module: by the given template, the module's own, or the built-in one. */
export async function renderUnit(module: Fetched, given: Fetched | undefined, job: Job): Promise<void> {
  const { output, session, answers } = job;
  const own = ownTemplateOf(module.dir);
  if (!own && readModule(module.dir).files.length === 0) {
    if (Object.values(componentFiles).some((name) => isFile(join(module.dir, name)))) return copyComponent(module, job);
    if (!given) throw new TfoError(`${module.address.display} holds no module, template, unit or stack.`);
  }
  if (given && copierFileIn(given.dir)) throw new TfoError("A module's template must be a Boilerplate template.");
  const setting = (name: string): string | undefined => {
    const value = answers.texts.get(name) ?? answers.given.get(name) ?? answers.previous.get(name);
    if (value !== undefined) answers.note(name, value, false);
    return value === undefined ? undefined : formatValue(value);
  };
  const includesRoot = !/^(false|f|0|no)$/i.test(setting('EnableRootInclude') ?? '');
  const rootFileName = setting('RootFileName') ?? (findAbove(dirname(output.root), 'root.hcl') ? 'root.hcl' : 'terragrunt.hcl');
  answers.note('RootFileName', rootFileName, false);
  const sourceUrl = pinnedSource(module, output.root, setting('SourceUrlType') === 'git-ssh' ? (setting('SourceGitSshUser') ?? 'git') : undefined);
  const inputs = readInputs(module.dir, own !== '.');
  const rootFile = includesRoot ? findAbove(dirname(output.root), rootFileName) : undefined;
  const inherited = rootFile ? inputNamesIn(rootFile) : [];
  await fillInputs(inputs, job, inherited);

  if (!given && !own) {
    if (includesRoot && !rootFile && job.operation === 'copy') {
      session.log.warn(`The unit includes ${rootFileName}, but no folder above it has one. See --root-file-name and --no-include-root.`);
    }
    return output.add(
      join(output.root, 'terragrunt.hcl'),
      textEntry(unitFile(sourceUrl, includesRoot ? rootFileName : undefined, inputs, inherited)),
    );
  }
  const template = given ? privateCopy(given) : { source: module.source, dir: join(privateCopy(module).dir, own!) };
  const supplied = new Map<string, TemplateValue>([
    ['sourceUrl', sourceUrl],
    ['requiredVariables', templateInputs(inputs.filter(({ required }) => required))],
    ['optionalVariables', templateInputs(inputs.filter(({ required }) => !required))],
    ['EnableRootInclude', includesRoot],
    ['RootFileName', rootFileName],
  ]);
  const { renderBoilerplate } = await import('../boilerplate/boilerplate.js');
  await renderBoilerplate(template, { ...job, settings: { missingKey: 'invalid', missingConfig: 'ignore', ...job.settings } }, supplied);
  formatOutput(job);
}

/** The nearest file of this name, in the folder or above it. */
export function findAbove(dir: string, name: string): string | undefined {
  if (isFile(join(dir, name))) return join(dir, name);
  return dirname(dir) === dir ? undefined : findAbove(dirname(dir), name);
}

/** The module's address for `terraform.source`, with its version and without credentials. */
function pinnedSource(module: Fetched, root: string, sshUser: string | undefined): string {
  const { address, ref, revision } = module;
  if (address.kind !== 'git' && address.kind !== 'registry') return portableSource(module, root);
  const location =
    address.location.includes('://') || address.location.includes('@') ? address.location : `file://${address.location.replace(/^(?!\/)/, '/')}`;
  const remote = sshUser === undefined ? location : location.replace(/^https?:\/\/(?:[^@/]*@)?/, () => `ssh://${sshUser}@`);
  const query = [address.query, address.kind === 'git' ? `ref=${ref ?? revision}` : `version=${revision}`].filter(Boolean).join('&');
  return portableSource({ source: `${address.kind === 'git' ? 'git::' : ''}${remote}${address.subdir && `//${address.subdir}`}?${query}` }, root);
}

function formatOutput({ output }: Job): void {
  for (const path of output.paths().filter((one) => one.endsWith('.hcl'))) {
    try {
      output.edit(path, (text) => formatHcl(text, path));
    } catch (error) {
      throw new TfoError(`The template made a file that is not valid HCL.\n${errorMessage(error)}`);
    }
  }
}
