import { isUtf8 } from 'node:buffer';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { minimatch, Minimatch } from 'minimatch';
import { isDirectory, isFile } from '../../host/files.js';
import { isInside, relativePosix, toPosix } from '../../host/paths.js';
import { decodeText } from '../../host/text.js';
import { decodePercent } from '../../source/url-text.js';
import type { TemplateMap } from '../../template/value.js';
import { fileEntry, folderEntry, isBinary, listTree, textEntry, type Entry } from '../entries.js';
import { configName, type BoilerplateConfig } from './config.js';
import type { Renderer } from './renderer.js';

export async function renderFiles(config: BoilerplateConfig, variables: TemplateMap, renderer: Renderer): Promise<void> {
  const { site, job } = renderer;
  const pattern = async (written: string, place: string): Promise<string> => {
    const text = await renderer.text(written, place, variables);
    return isAbsolute(text) && isInside(site.templateDir, text)
      ? relativePosix(site.templateDir, text)
      : posix.join('.', toPosix(text)).replace(/\/$/, '');
  };
  const skipped: string[] = [];
  const kept: string[] = [];
  for (const { path, notPath, condition } of config.skipFiles) {
    if (!(await renderer.holds(condition, 'skip_files', variables))) continue;
    if (path) skipped.push(await pattern(path, 'skip_files'));
    if (notPath) kept.push(await pattern(notPath, 'skip_files'));
  }
  const engines: [pattern: string, engine: string][] = [];
  for (const { path, engine } of config.engines) engines.push([await pattern(path, 'engines'), engine]);

  const sources = listTree(site.templateDir, { followLinks: true, enter: (folder) => join(site.templateDir, folder) !== job.output.root });
  for (const source of sources) {
    // The names of templated files are not always valid globs.
    const matches = (glob: string): boolean =>
      glob === source || minimatch(source, glob, { dot: true, nonegate: true, nocomment: true, noext: true });
    if (source === configName || skipped.some(matches) || (kept.length > 0 && !kept.some(matches))) continue;
    const path = join(site.templateDir, source);
    const name = await renderer.text(decodePercent(source), `the name of ${source}`, variables);
    if (isDirectory(path)) job.output.add(join(site.outputDir, name), folderEntry);
    else if (name === '' || name.endsWith('/')) continue;
    else if (engines.find(([glob]) => matches(glob))?.[1] === 'jsonnet') {
      const { renderJsonnet } = await import('./jsonnet.js');
      job.output.add(
        join(site.outputDir, name.replace(/\.jsonnet$/, '')),
        textEntry(await renderJsonnet(path, variables, renderer), fileEntry(path).mode),
      );
    } else job.output.add(join(site.outputDir, name), await renderContent(path, variables, renderer));
  }
}

async function renderContent(path: string, variables: TemplateMap, renderer: Renderer): Promise<Entry> {
  const file = fileEntry(path);
  if (isBinary(file.content) || !file.content.includes('{{')) return file;
  const source = isUtf8(file.content) ? file.content.toString() : decodeText(file.content, path);
  return textEntry(await renderer.file(path, source, variables), file.mode);
}

/** Each partial goes by its file's name, besides the names that it defines. */
export async function loadPartials(config: BoilerplateConfig, variables: TemplateMap, renderer: Renderer): Promise<void> {
  for (const written of config.partials) {
    const glob = resolve(renderer.site.templateDir, await renderer.text(written, 'partials', variables));
    let base = dirname(glob);
    // A folder that exists is no pattern, whatever its name holds.
    while (/[*?[]/.test(base) && !isDirectory(base)) base = dirname(base);
    const matcher = new Minimatch(relativePosix(base, glob), { dot: true });
    const onDisk = isDirectory(base) ? listTree(base, { followLinks: true, enter: (folder) => matcher.match(folder, true) }) : [];
    const paths = [...onDisk.map((name) => join(base, name)).filter(isFile), ...renderer.job.output.paths()];
    for (const path of new Set(paths.filter((one) => matcher.match(relativePosix(base, one))).sort())) {
      renderer.partials.push([posix.basename(toPosix(path)), renderer.read(path)]);
    }
  }
}
