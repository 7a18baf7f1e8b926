// Addresses that leave out their scheme or getter, such as github.com/org/repo and git@host:org/repo.

export interface Expanded {
  readonly getter: string;
  readonly url: string;
  /** Folders that followed the repository's name after a single slash. */
  readonly subdir?: string;
}

/** `root` has no getter, subfolder or query. `forced` says that the address named a getter. */
export function expandShorthand(root: string, forced: boolean, refuse: (cause: string) => never): Expanded | undefined {
  // The web address of a repository on a known host means the repository, not the page.
  const hosted = /^(github\.com|gitlab\.com|bitbucket\.org)\/(.*)$/s.exec(forced ? root : root.replace(/^https?:\/\//i, ''));
  if (hosted && !/^https?:.*\.(zip|tgz|tar(\.\w+)?)$/i.test(root)) {
    const parts = hosted[2]!.split('/');
    // GitLab's groups nest, and only ".git" shows where the repository's name ends.
    const nameIndex = hosted[1] === 'gitlab.com' ? Math.max(1, parts.findIndex((part) => part.endsWith('.git'))) : 1;
    const [owner, name, rest] = [parts.slice(0, nameIndex).join('/'), parts[nameIndex], parts.slice(nameIndex + 1)];
    if (!owner || !name) refuse(`it should look like ${hosted[1]}/owner/repository`);
    return { getter: 'git', url: `https://${hosted[1]}/${owner}/${name.replace(/(\.git)?$/, '.git')}`, subdir: rest.join('/') };
  }
  const scp = /^git@([^:/]+):\/?(.+)$/s.exec(root);
  if (scp) return { getter: 'git', url: `ssh://git@${scp[1]}/${scp[2]}` };
  if (root.startsWith('www.googleapis.com/storage/')) return { getter: 'gcs', url: `https://${root}` };
  if (/^https?:\/\/www\.googleapis\.com\/storage\//i.test(root)) return { getter: 'gcs', url: root };
  return expandS3(root, refuse);
}

function expandS3(root: string, refuse: (cause: string) => never): Expanded | undefined {
  const match = /^([\w.-]+)\.amazonaws\.com\/(.*)$/s.exec(root);
  if (!match) return undefined;
  const [labels, key] = [match[1]!.split('.'), match[2]!];
  if (labels.length === 1) return { getter: 's3', url: `https://${root}` };
  if (labels.length === 2) return { getter: 's3', url: `https://${labels[1]}.amazonaws.com/${labels[0]}/${key}` };
  if (labels.length === 3 && labels[1] === 's3') return { getter: 's3', url: `https://s3.${labels[2]}.amazonaws.com/${labels[0]}/${key}` };
  return refuse('it is not the address of an S3 bucket');
}
