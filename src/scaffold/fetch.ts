// Finds the wanted version of a template or module and brings it to disk.
import { cpSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { homeDir } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import { isDirectory, isFile, statIfExists } from '../host/files.js';
import { scratchDir, scratchPath } from '../host/scratch.js';
import { parseSource, splitSource, type SourceAddress } from '../source/address.js';
import { withGit } from '../source/fetch/git-command.js';
import { decodePercent } from '../source/url-text.js';
import type { Session } from './session.js';
import { latestTag } from './versions.js';

/** A source at one version, as the record keeps it. */
export interface Origin {
  /** Without the version. A local path is absolute. */
  readonly source: string;
  /** Whether a local path was written as a relative one, and so is to be written down as one. */
  readonly relative?: boolean | undefined;
  /** A tag, a branch or a registry's version. */
  readonly ref?: string | undefined;
  /** The commit, or the registry's version. Absent if what was used cannot be fetched again. */
  readonly revision?: string | undefined;
}

export interface Fetched extends Origin {
  readonly address: SourceAddress;
  readonly root: string;
  readonly dir: string;
}

/** Takes the version out of an address. Copier's short forms (gh:, gl:, git+https://) stay as they are written. */
export function originOf(text: string, baseDir: string, session: Session): Origin {
  const expanded = text.replace(/^~(?=\/)/, () => homeDir(session.env));
  const address = parseSource(inGetterSyntax(expanded), baseDir);
  const { root, subdir, query } = splitSource(expanded);
  const key = versionKey(address);
  const parameters = query.split('&').filter(Boolean);
  const ref = parameters.find((parameter) => parameter.startsWith(key))?.slice(key.length);
  const rest = parameters.filter((parameter) => !parameter.startsWith(key)).join('&');
  const start = address.kind === 'local' ? address.location : root.startsWith('git::.') ? `git::${address.location}` : root;
  const relative = address.kind === 'local' && !isAbsolute(root) && !root.startsWith('file:');
  return { source: `${start}${subdir && `//${subdir}`}${rest && `?${rest}`}`, relative, ref: ref && decodePercent(ref) };
}

/**
 * What stands in for a missing version: the default branch, or the highest release tag. With either, a local folder is
 * used as it is; "tag" takes the release from a local repository too. For a Copier template each means "tag".
 */
export type Preference = 'branch' | 'release' | 'tag';

export async function fetchOrigin(origin: Origin, session: Session, preference: Preference = 'branch'): Promise<Fetched> {
  const written = parseSource(inGetterSyntax(origin.source), session.workingDir);
  const address = (await wantsRepository(written, origin, preference, session)) ? { ...written, kind: 'git' as const } : written;
  if (address.kind === 'local' && !statIfExists(address.location)) throw missingFolder(origin, address);
  const versioned = address.kind === 'git' || address.kind === 'registry';
  if (!versioned && origin.ref && origin.ref !== 'HEAD')
    throw new TfoError(`${address.display} is not a git repository, so it has no version "${origin.ref}".`);
  const latest = preference !== 'branch';
  const pickTag = address.kind === 'git' && !origin.ref && !origin.revision;
  const ref = pickTag && latest ? latestTag(await session.store.tags(address), session.prereleases) : origin.ref;
  const wanted = versioned ? (origin.revision ?? ref?.replace(/^.+-\d+-g([\da-f]{4,})$/, '$1')) : undefined;
  const query = [address.query, wanted && versionKey(address) + encodeURIComponent(wanted)].filter(Boolean).join('&');
  const { root, dir, revision } = await session.store.fetch({ ...address, query });
  if (pickTag && !latest && copierFileIn(dir)) return fetchOrigin(origin, session, 'tag');
  return { ...origin, ref: address.kind === 'registry' ? revision : ref, revision: versioned ? revision : undefined, address, root, dir };
}

/** A template's commands run in its folder, and downloads are shared with other runs. */
export function privateCopy(fetched: Fetched): Fetched {
  if (fetched.root === fetched.address.location) return fetched;
  const root = scratchPath('template');
  cpSync(fetched.root, root, { recursive: true, verbatimSymlinks: true });
  return { ...fetched, root, dir: join(root, fetched.address.subdir) };
}

/** What `git describe` calls the version, such as v1.2.0 or v1.2.0-3-gabc1234. */
export async function describeVersion({ address, ref, revision }: Fetched, session: Session): Promise<string | undefined> {
  if (address.kind !== 'git' || !revision) return undefined;
  if (ref && (await session.store.tags(address)).includes(ref)) return ref;
  const clone = scratchDir('history');
  return withGit(address, session.env, async (git) => {
    await git('clone', '--quiet', '--bare', '--filter=blob:none', '--', address.location, clone);
    return (await git('-C', clone, 'describe', '--tags', '--always', revision).catch(() => revision)).trim();
  });
}

export function copierFileIn(dir: string): string | undefined {
  return ['copier.yml', 'copier.yaml'].map((name) => join(dir, name)).find(isFile);
}

function missingFolder({ relative }: Origin, { location }: SourceAddress): TfoError {
  return new TfoError(`${location} does not exist.${relative ? ' A registry module is written tfr:///NAMESPACE/NAME/PROVIDER.' : ''}`);
}

async function wantsRepository(address: SourceAddress, { ref, revision }: Origin, preference: Preference, session: Session): Promise<boolean> {
  const { kind, location } = address;
  if (kind !== 'local') return false;
  if (location.endsWith('.bundle') || (isFile(join(location, 'HEAD')) && isDirectory(join(location, 'objects')))) return true;
  if (!statIfExists(join(location, '.git'))) return false;
  if (revision || preference === 'tag' || (ref && ref !== 'HEAD')) return true;
  if (!copierFileIn(join(location, address.subdir))) return false;
  if (!ref && latestTag(await session.store.tags({ ...address, kind: 'git' }), session.prereleases)) return true;
  // An author who tries a template out means the changes that are not committed yet, too.
  return (await withGit(address, session.env, (git) => git('-c', 'core.fsmonitor=false', '-C', location, 'status', '--porcelain'))) === '';
}

function inGetterSyntax(source: string): string {
  return source
    .replace(/^gh:\/?/, 'github.com/')
    .replace(/^gl:\/?(.*?)(?:\.git)?(?=\/\/|\?|$)/, 'git::https://gitlab.com/$1.git')
    .replace(/^git\+(?=\w+:\/\/)/, 'git::')
    .replace(/^(?=https?:\/\/[^?]*\.git(?:\/\/|\/?$|\?))/, 'git::');
}

function versionKey({ kind }: SourceAddress): string {
  return kind === 'registry' ? 'version=' : kind === 'git' || kind === 'local' ? 'ref=' : '\0';
}
