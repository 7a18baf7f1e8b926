import { isAbsolute, join, posix, resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { isFile } from '../../host/files.js';
import { formatValue } from '../../template/format.js';
import type { TemplateMap } from '../../template/value.js';
import { readAnswersFile } from '../answers.js';
import { fetchOrigin, originOf, privateCopy } from '../fetch.js';
import { askText, InvalidAnswer } from '../questions.js';
import type { Dependency } from './config.js';
import type { Renderer, Site } from './renderer.js';

/** Where a dependency is rendered, and what its remembered answers start with. */
export type Visit = Site & { readonly prefix: string };

/** Yields the dependency once, or once for each of its items, unless it is skipped or declined. */
export async function* visitsOf(dependency: Dependency, variables: TemplateMap, prefix: string, renderer: Renderer): AsyncGenerator<Visit> {
  const { name, skip } = dependency;
  const { site, job } = renderer;
  const skipsByItem = skip.includes('__each__');
  if (!skipsByItem && (await renderer.holds(skip, `${name}.skip`, variables))) return;
  if (!(await isWanted(dependency, prefix + name, renderer))) return;

  for (const item of await itemsOf(dependency, variables, renderer)) {
    const scope: TemplateMap = item === undefined ? variables : new Map([...variables, ['__each__', item]]);
    if (skipsByItem && (await renderer.holds(skip, `${name}.skip`, scope))) continue;
    const url = await renderer.text(dependency.url, `${name}.template-url`, scope);
    const template = privateCopy(await fetchOrigin(originOf(url, site.templateDir, job.session), job.session));
    const given = await variablesFor(dependency, scope, renderer);
    if (item !== undefined && dependency.inherits) given.set('__each__', item);
    yield {
      templateDir: template.dir,
      url,
      label: template.address.kind === 'local' && !isAbsolute(url) ? posix.join(site.label, url) : name,
      outputDir: resolve(site.outputDir, await renderer.text(dependency.outputFolder, `${name}.output-folder`, scope)),
      given,
      prefix: `${prefix}${name}${item === undefined ? '' : `[${item}]`}.`,
    };
  }
}

async function isWanted({ url }: Dependency, key: string, { job: { session, answers, operation } }: Renderer): Promise<boolean> {
  const answerName = `${key} (included)`;
  let wanted = operation === 'copy' || answers.previous.get(answerName) !== false;
  if (operation === 'copy' && session.user && !session.noDependencyPrompt && !session.defaults) {
    wanted = await askText(session.user, { name: `Include ${key} from ${url}?`, hint: 'y/n', fallback: 'y' }, (text = 'y') => {
      if (!/^(y(es)?|no?)$/i.test(text)) throw new InvalidAnswer('answer y or n');
      return /^y/i.test(text);
    });
  }
  if (!wanted) answers.note(answerName, false, false);
  return wanted;
}

async function itemsOf(
  { name, forEach, forEachReference, place }: Dependency,
  variables: TemplateMap,
  renderer: Renderer,
): Promise<readonly (string | undefined)[]> {
  if (!forEachReference) return forEach.length > 0 ? forEach : [undefined];
  const reference = await renderer.text(forEachReference, `${name}.for_each_reference`, variables);
  const list = variables.get(reference);
  if (!Array.isArray(list)) throw new TfoError(`${place}: for_each_reference names ${reference}, which is not a list variable.`);
  return list.map(formatValue);
}

/** From the weakest: the dependency's defaults, the parent's variables, `var_files`, what the parent was given, and `name.variable`. */
async function variablesFor(dependency: Dependency, parent: TemplateMap, renderer: Renderer): Promise<TemplateMap> {
  const { site, job } = renderer;
  const fromFiles: TemplateMap = new Map();
  for (const written of dependency.varFiles) {
    const path = await renderer.text(written, `${dependency.name}.var_files`, parent);
    const beside = isAbsolute(path) ? path : join(site.templateDir, path);
    for (const [name, value] of readAnswersFile(isFile(beside) ? beside : resolve(job.session.workingDir, path))) fromFiles.set(name, value);
  }
  const start = `${dependency.name}.`;
  const addressed = new Map([...site.given].filter(([name]) => name.startsWith(start)).map(([name, value]) => [name.slice(start.length), value]));
  const known = new Map([...parent, ...fromFiles]);
  const own: TemplateMap = new Map();
  for (const { name, reference, fallback } of dependency.variables) {
    const value = known.has(name) ? known.get(name) : reference ? known.get(reference) : fallback;
    // The dependency itself asks for it then, if it has no default of its own.
    if (value === undefined) continue;
    own.set(name, typeof value === 'string' ? await renderer.text(value, start + name, known) : value);
    known.set(name, own.get(name)!);
  }
  const [inherited, passedOn] = dependency.inherits ? [parent, [...site.given].filter(([name]) => !name.startsWith(start))] : [[], []];
  return new Map([...inherited, ...own, ...fromFiles, ...passedOn, ...addressed]);
}
