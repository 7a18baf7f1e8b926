import { resolve } from 'node:path';
import { capture } from '../../host/capture.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';

const ciAdvice = '\nIn CI, check out the whole history: fetch-depth: 0 on GitHub Actions, GIT_DEPTH: 0 on GitLab.';

/** The questions that change detection asks of a git repository. */
export class Git {
  private constructor(
    /** The real path of the working tree. */
    readonly root: string,
    private readonly env: Environment,
  ) {}

  static async open(dir: string, env: Environment): Promise<Git> {
    const { exitCode, stdout, stderr } = await capture('git', ['rev-parse', '--show-toplevel'], { cwd: dir, env });
    if (exitCode !== 0) throw new TfoError(`Finding what changed needs a git repository, but git cannot use ${dir}: ${stderr.trim()}`);
    // A git hook exports the index that is being committed, which a checkout of the base would overwrite.
    return new Git(resolve(stdout.replace(/\r?\n$/, '')), { ...env, GIT_INDEX_FILE: undefined, GIT_OPTIONAL_LOCKS: '0' });
  }

  async run(args: readonly string[]): Promise<string> {
    const { exitCode, stdout, stderr } = await capture('git', args, { cwd: this.root, env: this.env });
    if (exitCode !== 0) throw new TfoError(`git ${args.join(' ')} failed: ${stderr.trim()}`);
    return stdout;
  }

  /** The fields of a command that is given `-z`. */
  async fields(args: readonly string[]): Promise<string[]> {
    return (await this.run(args)).split('\0').slice(0, -1);
  }

  /** The commit that a ref names. A branch that exists only on `origin`, as is usual in CI, counts too. */
  async commitOf(ref: string): Promise<string> {
    const commit = await this.find(ref);
    if (commit) return commit;
    const branch = ref.replace(/^origin\//, '').replace(/[~^].*/, '');
    const shallow = await this.isShallow();
    const isBranch = branch !== 'HEAD' && !/^[0-9a-f]{7,}$/.test(branch);
    const fetch = `git fetch${shallow ? ' --unshallow' : ''} origin${isBranch ? ` ${branch}:refs/remotes/origin/${branch}` : ''}`;
    const place = shallow ? 'shallow clone' : 'repository';
    throw new TfoError(`"${ref}" is not in this ${place}. If the name is right, fetch it: ${fetch}${shallow ? ciAdvice : ''}`);
  }

  /** Undefined if the histories are unrelated, or cut off by a shallow clone. */
  mergeBase(first: string, second: string): Promise<string | undefined> {
    return this.answer(['merge-base', first, second]);
  }

  async whyNoMergeBase(ref: string): Promise<string> {
    if (!(await this.isShallow())) return `${ref} and HEAD have no commit in common.`;
    return `This shallow clone lacks the commit at which HEAD left ${ref}. Fetch it: git fetch --unshallow origin${ciAdvice}`;
  }

  async defaultBranch(): Promise<string> {
    const remote = await this.answer(['symbolic-ref', '--quiet', '--short', 'refs/remotes/origin/HEAD']);
    const declared = remote?.replace(/^origin\//, '') || this.env['CI_DEFAULT_BRANCH'];
    if (declared) return declared;
    for (const name of [await this.answer(['config', 'init.defaultBranch']), 'main', 'master']) if (name && (await this.find(name))) return name;
    return 'main';
  }

  private async find(ref: string): Promise<string | undefined> {
    const verify = (name: string): Promise<string | undefined> => this.answer(['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`]);
    return (await verify(ref)) ?? (ref.startsWith('HEAD') ? undefined : verify(`refs/remotes/origin/${ref}`));
  }

  private async isShallow(): Promise<boolean> {
    return (await this.answer(['rev-parse', '--is-shallow-repository'])) === 'true';
  }

  private async answer(args: readonly string[]): Promise<string | undefined> {
    const { exitCode, stdout } = await capture('git', args, { cwd: this.root, env: this.env });
    return exitCode === 0 ? stdout.trim() : undefined;
  }
}
