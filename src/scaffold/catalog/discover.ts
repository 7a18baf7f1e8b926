import { readdirSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { minimatch } from 'minimatch';
import { isModuleFileName } from '../../engine/module.js';
import { isFile } from '../../host/files.js';
import { readTextFile } from '../../host/text.js';
import { splitSource } from '../../source/address.js';
import { maskSource } from '../../source/url-text.js';
import { copierFileIn, fetchOrigin, originOf, type Fetched } from '../fetch.js';
import { componentFiles } from '../module/copy.js';
import { ownTemplateOf } from '../module/unit.js';
import { portableSource } from '../record.js';
import type { Session } from '../session.js';
import { readReadme, type Readme } from './readme.js';

export interface Component extends Readme {
  readonly kind: 'module' | 'template' | 'unit' | 'stack';
  readonly title: string;
  /** Its repository, without credentials; empty for a local folder. */
  readonly repository: string;
  /** Its folder in the repository; empty for the root. */
  readonly dir: string;
  readonly version: string | undefined;
  /** A page about it. */
  readonly url: string | undefined;
  /** What `tfo scaffold` takes. It may hold credentials. */
  readonly source: string;
}

const ignoreFileName = '.terragrunt-catalog-ignore';

/** What a repository offers at its latest release, which is also what would be scaffolded. `moreRules` follow those of its ignore file. */
export async function discoverComponents(url: string, baseDir: string, moreRules: string, session: Session): Promise<Component[]> {
  const origin = originOf(url, baseDir, session);
  const fetched = await fetchOrigin(origin, session, 'release');
  const ignoreFile = join(fetched.dir, ignoreFileName);
  const rules = `${isFile(ignoreFile) ? readTextFile(ignoreFile) : ''}\n${moreRules}`
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => /^[^#]/.test(line));
  const ignored = (path: string): boolean =>
    rules.findLast((rule) => minimatch(path, rule.replace(/^!?\/?|\/$/g, ''), { dot: true }))?.startsWith('!') === false;

  const walk = (dir: string): Component[] => {
    const path = join(fetched.dir, dir);
    const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const kind = kindOf(
      path,
      entries.map(({ name }) => name),
    );
    // What lies in a template is its own material.
    const isMaterial = ownTemplateOf(path) === '.' || copierFileIn(path) !== undefined;
    const folders = isMaterial ? [] : entries.filter((entry) => entry.isDirectory() && !entry.name.startsWith('.') && entry.name !== 'node_modules');
    return [
      ...(kind && !ignored(dir) ? [describe(kind, dir, fetched, origin.ref, session)] : []),
      ...folders.flatMap(({ name }) => walk(posix.join(dir, name))),
    ];
  };
  return walk('');
}

function kindOf(path: string, names: readonly string[]): Component['kind'] | undefined {
  if (ownTemplateOf(path) || copierFileIn(path)) return 'template';
  if (names.includes(componentFiles.stack)) return 'stack';
  return names.includes(componentFiles.unit) ? 'unit' : names.some(isModuleFileName) ? 'module' : undefined;
}

function describe(kind: Component['kind'], below: string, fetched: Fetched, pinned: string | undefined, session: Session): Component {
  const { address, dir: top, ref } = fetched;
  const readme = readReadme(join(top, below));
  const { root, query } = splitSource(fetched.relative ? portableSource(fetched, session.workingDir) : fetched.source);
  const dir = posix.join(address.subdir, below).replace(/^\.$/, '');
  const parameters = [query, pinned && `${address.kind === 'registry' ? 'version' : 'ref'}=${pinned}`].filter(Boolean).join('&');
  const [, host, project] =
    /\b(github\.com|gitlab\.com|bitbucket\.org)[/:](.+?)(?:\.git)?$/.exec(address.kind === 'git' ? address.location : '') ?? [];
  const view = host === 'bitbucket.org' ? 'src' : host === 'gitlab.com' ? '-/tree' : 'tree';
  return {
    ...readme,
    kind,
    title: readme.title ?? basename(dir || address.location, '.git'),
    repository: address.kind === 'local' ? '' : maskSource(root.replace(/^git::/, '')),
    dir,
    version: ref,
    url: host && `https://${host}/${project}/${view}/${ref ?? 'HEAD'}/${dir}`,
    source: `${root}${dir && `//${dir}`}${parameters && `?${parameters}`}`,
  };
}

/** Those that hold every word, in their name, folder, kind, tags or description. */
export function searchComponents(components: readonly Component[], text: string): Component[] {
  const words = text.toLowerCase().split(/\s+/);
  return components.filter(({ title, dir, kind, tags = [], description = '' }) => {
    const all = [title, dir, kind, ...tags, description].join('\n').toLowerCase();
    return words.every((word) => all.includes(word));
  });
}
