import { writeFileSync } from 'node:fs';
import { capture } from '../../host/capture.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { toPosix } from '../../host/paths.js';
import { removeScratch, scratchPath } from '../../host/scratch.js';
import type { SourceAddress } from '../address.js';
import { maskSource } from '../url-text.js';

/** Runs git and returns its output; a failure is thrown with git's own words. */
export type Git = (...args: string[]) => Promise<string>;

// Inside a git hook these point at the user's repository, where a checkout would then land.
const repositoryVariables = /^GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|COMMON_DIR|NAMESPACE|PREFIX|SHALLOW_FILE)$/;

/** Gives `work` a git that has the user's settings and the address's `sshkey`. */
export async function withGit<Result>(address: SourceAddress, given: Environment, work: (git: Git) => Promise<Result>): Promise<Result> {
  const env = Object.fromEntries(Object.entries(given).filter(([name]) => !repositoryVariables.test(name)));
  const git: Git = async (...args) => {
    // The ext transport runs its address as a command.
    const { exitCode, stdout, stderr } = await capture('git', ['-c', 'protocol.ext.allow=never', ...args], { env });
    if (exitCode !== 0) throw new TfoError(maskSource(stderr.trim()) || `git ended with code ${exitCode}.`);
    return stdout;
  };
  const key = new URLSearchParams(address.query.replaceAll('+', '%2B')).get('sshkey');
  if (!key) return work(git);
  const file = scratchPath('ssh-key');
  try {
    writeFileSync(file, Buffer.from(key, 'base64'), { mode: 0o600 });
    env['TFO_SSH_KEY_FILE'] = toPosix(file);
    env['GIT_SSH_COMMAND'] = `${env['GIT_SSH_COMMAND'] || 'ssh'} -i "$TFO_SSH_KEY_FILE"`;
    return await work(git);
  } finally {
    removeScratch(file);
  }
}
