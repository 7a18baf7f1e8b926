// Renders the names and contents of a Copier template's files.
import { isUtf8 } from 'node:buffer';
import { join, posix } from 'node:path';
import ignore from 'ignore';
import { TfoError } from '../../host/errors.js';
import { isDirectory, statIfExists } from '../../host/files.js';
import { toPosix } from '../../host/paths.js';
import { decodeText } from '../../host/text.js';
import { checkInTemplate, fileEntry, folderEntry, isBinary, listTree, readEntry, textEntry, type Entry } from '../entries.js';
import type { Context } from '../jinja/jinja.js';
import { str, truthy, type Value } from '../jinja/value.js';
import type { Job } from '../job.js';
import { listOf, type CopierConfig } from './config.js';
import type { CopierContext } from './context.js';

const usualExclusions = ['copier.yaml', 'copier.yml', '~*', '*.py[co]', '__pycache__', '.git', '.DS_Store', '.svn'];

/** Returns the test for paths that are excluded or written only once. */
export function renderFiles(context: CopierContext, { output, settings }: Job): (path: string) => boolean {
  const { config } = context;
  const subdirectory = posix.normalize(context.render(str(config.settings.get('subdirectory') ?? ''), '_subdirectory')).replace(/\/$/, '');
  const top = join(config.dir, subdirectory);
  if (!isDirectory(top)) throw new TfoError(`${config.file}: the template has no _subdirectory "${subdirectory}".`);
  checkInTemplate(config.dir, top);
  const matcher = (name: string, usual: readonly string[], more: readonly string[] = []): ((path: string) => boolean) => {
    const patterns = [...listOf(config.settings.get(name) ?? [...usual]).map(str), ...more].map((pattern) => context.render(pattern, `_${name}`));
    const rules = ignore({ ignorecase: false }).add(patterns.join('\n').normalize());
    return (path) => ignore.isPathValid(path) && rules.ignores(path.normalize());
  };
  const excluded = matcher('exclude', subdirectory === '.' ? usualExclusions : [], settings.exclude);
  const writtenOnce = matcher('skip_if_exists', [], settings.skip);
  const keepLinks = truthy(config.settings.get('preserve_symlinks'));

  const sources = new Set(listTree(top, { followLinks: !keepLinks, enter: (folder) => join(top, folder) !== output.root }));
  for (const source of sources) {
    const path = join(top, source);
    const link = keepLinks ? readEntry(path) : undefined;
    const isFolder = link?.kind !== 'link' && isDirectory(path);
    if (config.suffix && sources.has(source + config.suffix) && !isFolder) continue;
    const isTemplate = !isFolder && source.endsWith(config.suffix);
    const shown = posix.join(subdirectory, source);
    for (const [name, values] of renderPath(
      config,
      source.slice(0, isTemplate ? source.length - config.suffix.length : undefined).split('/'),
      shown,
      context.values,
    )) {
      if (excluded(isFolder ? `${name}/` : name)) continue;
      const render = (text: string): string => config.jinja.render(text, shown, values);
      let entry: Entry = folderEntry;
      if (link?.kind === 'link') entry = isTemplate ? { kind: 'link', target: render(link.target) } : link;
      else if (!isFolder) entry = renderContent(config, path, isTemplate ? render : undefined);
      output.add(join(output.root, name), entry, writtenOnce(name));
    }
  }
  return (path) => excluded(path) || writtenOnce(path);
}

function renderContent({ dir, suffix }: CopierConfig, path: string, render: ((text: string) => string) | undefined): Entry {
  if (statIfExists(path)) checkInTemplate(dir, path);
  const file = fileEntry(path);
  // Where every file is a template, one that is not text is copied.
  if (!render || (suffix === '' && (isBinary(file.content) || !isUtf8(file.content)))) return file;
  const mark = file.content.toString('utf8', 0, 3) === '\ufeff' ? '\ufeff' : '';
  return textEntry(mark + render(decodeText(file.content, path)), file.mode);
}

/** No path if a part renders empty, and several if a part has a `yield` tag. Each comes with the variables that its file sees. */
function renderPath(config: CopierConfig, [part, ...rest]: readonly string[], shown: string, values: Context): [string, Context][] {
  if (part === undefined) return [['', values]];
  let variants: Context[] = [values];
  const plain = config.jinja.render(part, shown, values, (name: string, items: Value[]) => {
    variants = items.map((item) => new Map([...values, [name, item]]));
    return false;
  });
  return variants.flatMap((variant) => {
    const name = toPosix(variant === values ? plain : config.jinja.render(part, shown, variant, () => true));
    return name === '' ? [] : renderPath(config, rest, shown, variant).map(([tail, inner]): [string, Context] => [posix.join(name, tail), inner]);
  });
}
