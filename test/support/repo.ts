// Runs the built CLI in a temporary git repository that a test describes in a few strings.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const cliPath = fileURLToPath(new URL('../../dist/tfo.cjs', import.meta.url));

export type Files = Record<string, string | Buffer>;
export type RunOptions = { cwd?: string; env?: Record<string, string | undefined>; input?: string };
export type Outcome = { code: number | null; stdout: string; stderr: string };
export type Repo = ReturnType<typeof makeRepo>;

/** A folder that is removed when the test ends. */
export function makeTempDir() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tfo-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** A text that starts with "#!" is made executable. */
export function writeFiles(root: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
  }
}

export function makeRepo(files: Files = {}) {
  const base = makeTempDir();
  const [root, home] = [join(base, 'repo'), join(base, 'home')];
  fs.mkdirSync(root);
  fs.mkdirSync(home);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    LANG: 'C.UTF-8',
    TZ: 'UTC',
    NO_COLOR: '1',
    CHECKPOINT_DISABLE: '1',
    AWS_EC2_METADATA_DISABLED: 'true',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
  };
  const path = (...parts: string[]) => join(root, ...parts);
  const git = (args: string[], cwd = '.') => execFileSync('git', args, { cwd: path(cwd), env, encoding: 'utf8', stdio: 'pipe' }).trim();

  /** Starts tfo in a process group of its own. `output` grows while it runs. */
  function start(args: string[], options: RunOptions = {}) {
    const child = spawn(process.execPath, [cliPath, ...args], { cwd: path(options.cwd ?? '.'), env: { ...env, ...options.env }, detached: true });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    child.stdin.on('error', () => {}).end(options.input);
    const done = new Promise<Outcome>((resolve) => child.on('close', (code) => resolve({ code, ...output })));
    return { child, output, done };
  }

  const run = (args: string[], options?: RunOptions) => start(args, options).done;

  /** Like `run`, but any exit code other than 0 fails the test with tfo's output. */
  async function ok(args: string[], options?: RunOptions) {
    const outcome = await run(args, options);
    if (outcome.code !== 0) throw new Error(`tfo ${args.join(' ')} exited with ${outcome.code}\n${outcome.stdout}\n${outcome.stderr}`);
    return outcome;
  }

  writeFiles(root, files);
  git(['init', '--quiet', '--template=', '--initial-branch=main']);
  return {
    root, home, env, path, git, start, run, ok,
    write: (more: Files) => writeFiles(root, more),
    read: (name: string) => fs.readFileSync(path(name), 'utf8'),
    exists: (name: string) => fs.existsSync(path(name)),
    remove: (name: string) => fs.rmSync(path(name), { recursive: true }),
  };
}
