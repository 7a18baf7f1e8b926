import { resolve } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { limits } from '../../host/limits.js';
import type { TemplateFunctions } from '../../template/function.js';
import type { TemplateMap } from '../../template/value.js';
import { folderEntry } from '../entries.js';
import type { Job } from '../job.js';
import { readBoilerplateConfig, type Hook } from './config.js';
import { visitsOf, type Visit } from './dependencies.js';
import { loadPartials, renderFiles } from './files.js';
import { plainHelpers } from './helpers.js';
import { reflect } from './reflection.js';
import { Renderer } from './renderer.js';
import { valueOfText } from './values.js';
import { isSecret, resolveVariables } from './variables.js';

/** `supplied` holds variables that the template and its dependencies get as they are. */
export async function renderBoilerplate(
  template: { readonly dir: string; readonly source: string },
  job: Job,
  supplied: TemplateMap = new Map(),
): Promise<void> {
  const given = givenVariables(job);
  const visit = {
    templateDir: template.dir,
    url: template.source,
    label: '',
    outputDir: job.output.root,
    given: new Map([...given, ...supplied]),
    prefix: '',
  };
  await renderSite(visit, { job, helpers: plainHelpers(job.session.env), fixed: new Map(supplied) }, 0);
}

/** Values from the environment are not recorded: that is where people put what is not to be committed. */
function givenVariables({ answers, session }: Job): TemplateMap {
  const fromEnv = Object.entries(session.env).flatMap(([name, text]) =>
    /^BOILERPLATE_(?!VAR_)./.test(name) && text !== undefined ? [[name.slice('BOILERPLATE_'.length), valueOfText(text)] as const] : [],
  );
  const typed = [...answers.texts].map(([name, text]) => [name, valueOfText(text)] as const);
  // What was typed at a question, such as "Name (asked)", ranks lower and is taken up where the question comes.
  const earlier = [...answers.previous].filter(([name]) => !/ \((asked|included)\)$/.test(name));
  for (const [name, value] of [...earlier, ...answers.given, ...typed]) answers.note(name, value, isSecret(name, value));
  for (const [name, value] of fromEnv) if (isSecret(name, value) && !answers.secrets.has(name)) answers.note(name, value, true);
  return new Map([...fromEnv, ...earlier, ...answers.given, ...typed]);
}

interface Run {
  readonly job: Job;
  readonly helpers: TemplateFunctions;
  readonly fixed: TemplateMap;
}

async function renderSite(visit: Visit, { job, helpers, fixed }: Run, depth: number): Promise<void> {
  if (depth > limits.includeDepth)
    throw new TfoError(`The dependencies of ${visit.url} are more than ${limits.includeDepth} levels deep. Does it depend on itself?`);
  const renderer = new Renderer(visit, job, helpers);
  const config = readBoilerplateConfig(renderer);
  // Dependencies see the root's configuration, not their own.
  if (depth === 0) for (const [name, value] of reflect(config, visit, job)) fixed.set(name, value);
  const variables = await resolveVariables(config.variables, visit.given, fixed, visit.prefix, renderer);
  job.output.add(visit.outputDir, folderEntry);
  await runHooks(config.hooks.before, variables, renderer);
  for (const dependency of config.dependencies) {
    for await (const inner of visitsOf(dependency, variables, visit.prefix, renderer)) await renderSite(inner, { job, helpers, fixed }, depth + 1);
  }
  await loadPartials(config, variables, renderer);
  await renderFiles(config, variables, renderer);
  await runHooks(config.hooks.after, variables, renderer);
}

async function runHooks(hooks: readonly Hook[], variables: TemplateMap, renderer: Renderer): Promise<void> {
  const { job, site } = renderer;
  const render = (text: string): Promise<string> => renderer.text(text, 'hooks', variables);
  for (const hook of job.settings.noHooks ? [] : hooks) {
    if (await renderer.holds(hook.skip, 'hooks', variables)) continue;
    const words: string[] = [];
    for (const word of [hook.command, ...hook.args]) words.push(await render(word));
    const env: Record<string, string> = {};
    for (const [name, value] of hook.env) env[await render(name)] = await render(value);
    const cwd = hook.dir ? resolve(job.session.workingDir, await render(hook.dir)) : site.templateDir;
    await job.output.run({ kind: 'hook', words, env, cwd, home: site.templateDir });
  }
}
