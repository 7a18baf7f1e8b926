// Tags as versions, in the order of PEP 440, which Copier uses and which also orders semantic versions.

export interface Version {
  /** In PEP 440's normal spelling. */
  readonly text: string;
  readonly release: readonly number[];
  readonly prerelease: boolean;
  readonly rank: readonly number[];
}

const pattern =
  /^v?(\d+(?:\.\d+)*)(?:[-_.]?(alpha|beta|preview|pre|rc|a|b|c)[-_.]?(\d*))?(?:(?:-|[-_.]?post[-_.]?)(\d+))?(?:[-_.]?dev[-_.]?(\d*))?(?:(?:\+|-g)[\w.-]+)?$/i;

/** Also reads `git describe`'s v1.0.0-3-gabc123, as 1.0.0.post3. */
export function parseVersion(tag: string | undefined): Version | undefined {
  const [, numbers, stageName, stageNumber, post, dev] = pattern.exec(tag ?? '') ?? [];
  // An abbreviated commit can be all digits.
  if (numbers === undefined || /^[\da-f]{7,}$/.test(tag!)) return undefined;
  const release = numbers.split('.').map(Number);
  const stage = stageName && (/^[ab]/i.test(stageName) ? stageName[0]!.toLowerCase() : 'rc');
  const suffixes = [stage && `${stage}${Number(stageNumber)}`, post && `.post${Number(post)}`, dev !== undefined && `.dev${Number(dev)}`];
  const stageRank = stage ? ['a', 'b', 'rc'].indexOf(stage) : dev !== undefined && !post ? -1 : 3;
  const rank = [stageRank, Number(stageNumber ?? 0), Number(post ?? -1), Number(dev ?? Number.MAX_SAFE_INTEGER)];
  return { text: [release.join('.'), ...suffixes].filter(Boolean).join(''), release, prerelease: Boolean(stage) || dev !== undefined, rank };
}

export function compareVersions(left: Version, right: Version): number {
  return compareNumbers(left.release, right.release) || compareNumbers(left.rank, right.rank);
}

export function latestTag(tags: readonly string[], prereleases = false): string | undefined {
  const releases = tags.flatMap((tag) => {
    const version = parseVersion(tag);
    return version && (prereleases || !version.prerelease) ? [{ tag, version }] : [];
  });
  // Of v2 and v2.0.0, the short one is the tag that moves.
  return releases.sort((a, b) => compareVersions(a.version, b.version) || a.tag.length - b.tag.length).at(-1)?.tag;
}

function compareNumbers(left: readonly number[], right: readonly number[]): number {
  return Array.from({ length: Math.max(left.length, right.length) }, (_, index) => (left[index] ?? 0) - (right[index] ?? 0)).find(Boolean) ?? 0;
}
