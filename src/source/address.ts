// Module addresses in go-getter's syntax: [getter::]location[//subdir][?query].
import { lstatSync, realpathSync } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import { TfoError } from '../host/errors.js';
import { toPosix } from '../host/paths.js';
import { expandShorthand } from './shorthand.js';
import { decodePercent, maskSource, spellPath } from './url-text.js';

export type SourceKind = 'local' | 'git' | 'registry' | 'http' | 's3' | 'gcs' | 'unsupported';

export interface SourceAddress {
  readonly kind: SourceKind;
  /** An absolute path for a local source, else a URL without getter, subfolder and query. It may hold credentials. */
  readonly location: string;
  /** The folder after `//`, with `/`; "" for the root. */
  readonly subdir: string;
  /** What follows `?`, undecoded. */
  readonly query: string;
  /** The root as Terragrunt spells it to name its cache folder. */
  readonly canonical: string;
  /** The address as it was written, with credentials masked. */
  readonly display: string;
}

const kinds = new Map<string, SourceKind>([
  ['file', 'local'],
  ['git', 'git'],
  ['ssh', 'git'],
  ['tfr', 'registry'],
  ['http', 'http'],
  ['https', 'http'],
  ['s3', 's3'],
  ['gcs', 'gcs'],
  ['gs', 'gcs'],
]);

/** Relative paths start from `baseDir`. Nothing is fetched, and a local folder need not exist. */
export function parseSource(source: string, baseDir: string): SourceAddress {
  const display = maskSource(source);
  const refuse = (cause: string): never => {
    throw new TfoError(`Invalid source "${display}": ${cause}.`);
  };
  if (source === '') refuse('it is empty');
  if (/[\0-\x1f\x7f]/.test(source)) refuse('it holds a control character');
  const prefix = /^(?:[A-Za-z0-9]+::)*/.exec(source)![0];
  const written = splitSource(source.slice(prefix.length));
  const expanded = expandShorthand(written.root, prefix !== '', refuse);
  const getters = prefix || (expanded?.getter ? `${expanded.getter}::` : '');
  const subdir = cleanSubdir(posix.join(expanded?.subdir ?? '', written.subdir.replace(/^\/+/, '')), refuse);
  const root = expanded?.url ?? written.root;
  const common = { subdir, query: written.query, display };
  const getter = getters.split('::')[0]!;

  const url = /^([A-Za-z][A-Za-z0-9+.-]*):\/\/([^/]*)(.*)$/s.exec(root);
  if (url && url[1]!.toLowerCase() !== 'file') {
    const origin = `${url[1]!.toLowerCase()}://${url[2]}`;
    if (/^-|@-/.test(decodePercent(url[2]!))) refuse('a host or user name cannot start with "-"');
    // A second prefix names one of git's remote helpers, as in git::codecommit::eu-west-1://repo.
    const location = getters.slice(getter.length + 2) + origin + url[3];
    const canonical = getters + origin + spellPath(url[3]!, written.subdir !== '' || subdir !== '');
    return { ...common, kind: kinds.get(getter || url[1]!.toLowerCase()) ?? 'unsupported', location, canonical };
  }
  const helper = /^[A-Za-z0-9]+::[A-Za-z0-9]+::/.test(getters);
  if (helper || (getter === 'cas' && !url)) return { ...common, kind: 'unsupported', location: root, canonical: getters + root };
  if (getter === 'git' && !url && /^[\w.~][\w.~-]*@\w[\w.-]*:/.test(root)) return { ...common, kind: 'git', location: root, canonical: getters + root };

  const path = url ? decodePercent(url[2]! + url[3]!).replace(/^\/(?=[A-Za-z]:)/, '') : root;
  const location = isAbsolute(path) ? resolve(path) : resolve(followIfLink(baseDir), path);
  const kind = getter === '' ? 'local' : (kinds.get(getter) ?? 'unsupported');
  const urlPath = toPosix(location).replace(/^(?!\/)/, '/').replaceAll('%', '%25');
  return { ...common, kind, location, canonical: `${getters}file://${spellPath(urlPath, written.subdir !== '')}` };
}

/** Takes an address apart as it is written; the getter prefix stays on `root`. */
export function splitSource(source: string): { root: string; subdir: string; query: string } {
  // In a plain path, a "?" that starts no `name=` is part of a folder's name.
  const queryStart = source.search(/^(?:[./\\]|[A-Za-z]:[\\/])/.test(source) ? /\?\w+=/ : /\?/);
  const [body, query] = queryStart < 0 ? [source, ''] : [source.slice(0, queryStart), source.slice(queryStart + 1)];
  const scheme = body.indexOf('://');
  const divider = body.indexOf('//', scheme < 0 ? 0 : scheme + 3);
  return divider < 0 ? { root: body, subdir: '', query } : { root: body.slice(0, divider), subdir: body.slice(divider + 2), query };
}

function cleanSubdir(subdir: string, refuse: (cause: string) => never): string {
  const clean = posix.normalize(subdir.replaceAll('\\', '/')).replace(/^\/+|\/+$/g, '');
  if (clean === '..' || clean.startsWith('../')) refuse('the folder after "//" lies outside the source');
  return clean === '.' ? '' : clean;
}

/** From a linked unit, `..` is the parent of the link's target. */
function followIfLink(folder: string): string {
  return lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink() ? realpathSync(folder) : folder;
}
