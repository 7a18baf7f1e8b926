// Renders Go templates with the functions that know the template's folder, the output and the shell.
import { dirname, join, posix, resolve } from 'node:path';
import { relativePosix } from '../../host/paths.js';
import { decodeText } from '../../host/text.js';
import { fn, type TemplateFunctions } from '../../template/function.js';
import { renderTemplate, TemplateSet } from '../../template/template.js';
import { GoObject, type TemplateMap, type TemplateValue } from '../../template/value.js';
import type { TemplateCommand } from '../commands.js';
import type { Job } from '../job.js';
import type { Settings } from '../session.js';

/** One template of a run: the root, or a dependency at one of its places. */
export interface Site {
  readonly templateDir: string;
  /** As it was written. */
  readonly url: string;
  /** What its folder is called in messages. */
  readonly label: string;
  readonly outputDir: string;
  /** The variables that it was started with. */
  readonly given: TemplateMap;
}

/** Rendering is synchronous and a command is not: it stops the rendering, which starts again with the command's result. */
class CommandNeeded extends Error {
  constructor(readonly command: TemplateCommand) {
    super('a shell call is waiting');
  }
}

const shellPlaceholder = 'replace-me';

export class Renderer {
  /** Texts by name, that every file may call on. */
  readonly partials: [name: string, source: string][] = [];

  constructor(
    readonly site: Site,
    readonly job: Job,
    private readonly helpers: TemplateFunctions,
  ) {}

  nameOf(path: string): string {
    return posix.join(this.site.label, relativePosix(this.site.templateDir, path));
  }

  /** Renders a text of boilerplate.yml; `place` names it in errors. */
  async text(source: string, place: string, variables: TemplateMap, missingKey = this.job.settings.missingKey): Promise<string> {
    const name = `${this.nameOf(join(this.site.templateDir, 'boilerplate.yml'))} (${place})`;
    return source.includes('{{') ? this.render(name, this.site.templateDir, [[name, source]], variables, missingKey) : source;
  }

  async holds(condition: string, place: string, variables: TemplateMap): Promise<boolean> {
    return (await this.text(condition, place, variables)).trim() === 'true';
  }

  file(path: string, source: string, variables: TemplateMap): Promise<string> {
    const name = this.nameOf(path);
    return this.render(name, dirname(path), [...this.partials, [name, source]], variables, this.job.settings.missingKey);
  }

  read(path: string): string {
    const content = this.job.output.read(path);
    if (!content) throw new Error(`there is no file ${path}`);
    return decodeText(content, path);
  }

  private async render(
    name: string,
    dir: string,
    sources: readonly [string, string][],
    variables: TemplateMap,
    missingKey: Settings['missingKey'] = 'error',
  ): Promise<string> {
    const printed: string[] = [];
    for (;;) {
      const results = [...printed];
      const functions: TemplateFunctions = {
        ...this.helpers,
        ...this.siteHelpers(dir, variables),
        templateIsDefined: fn(['string'], (other) => templates.has(other)),
        include: fn(['string', 'map'], (path, data) =>
          renderTemplate(this.nameOf(resolve(dir, path)), this.read(resolve(dir, path)), data, { functions, missingKey }),
        ),
        shell: fn(['string', '...string'], (...words) => (this.job.settings.noShell ? shellPlaceholder : (results.shift() ?? this.need(words, dir)))),
      };
      const templates: TemplateSet = new TemplateSet({ functions, missingKey });
      try {
        for (const [sourceName, source] of sources) templates.parse(sourceName, source);
        return templates.render(name, variables);
      } catch (error) {
        let cause = error;
        while (cause instanceof Error && cause.cause) cause = cause.cause;
        if (!(cause instanceof CommandNeeded)) throw error;
        printed.push((await this.job.output.run(cause.command)) ?? shellPlaceholder);
      }
    }
  }

  private need(args: readonly string[], cwd: string): never {
    const settings = args.map((word) => /^ENV:(.+?)=(.*)$/s.exec(word));
    const env = Object.fromEntries(settings.flatMap((match) => (match ? [[match[1]!, match[2]!]] : [])));
    throw new CommandNeeded({ kind: 'shell call', words: args.filter((_, index) => !settings[index]), cwd, env, home: this.site.templateDir });
  }

  private siteHelpers(dir: string, variables: TemplateMap): TemplateFunctions {
    const { site, job } = this;
    const property =
      (table: string) =>
      (name: string, field: string): TemplateValue => {
        const item = (variables.get(table) as TemplateMap | undefined)?.get(name);
        const value = item instanceof GoObject ? item.member(field, []) : undefined;
        if (value === undefined) throw new Error(`${table} has no ${name}.${field}`);
        return value;
      };
    return {
      templateFolder: fn([], () => site.templateDir),
      templateUrl: fn([], () => site.url),
      outputFolder: fn([], () => site.outputDir),
      vars: fn([], () => site.given),
      pathExists: fn(['string'], (path) => path !== '' && job.output.exists(resolve(job.session.workingDir, path))),
      snippet: fn(['string', '...string'], (path, ...[name]) =>
        name === undefined ? this.read(resolve(dir, path)) : cutSnippet(this.read(resolve(dir, path)), name, path),
      ),
      boilerplateConfigDeps: fn(['string', 'string'], property('BoilerplateConfigDeps')),
      boilerplateConfigVars: fn(['string', 'string'], property('BoilerplateConfigVars')),
    };
  }
}

function cutSnippet(text: string, name: string, path: string): string {
  const lines = text.split(/\r?\n/);
  const [start, end] = lines.flatMap((line, index) => (/boilerplate-snippet:\s*(\S+)/.exec(line)?.[1] === name ? [index] : []));
  if (start === undefined || end === undefined) throw new Error(`${path} does not have two lines that say "boilerplate-snippet: ${name}"`);
  return lines.slice(start + 1, end).join('\n');
}
