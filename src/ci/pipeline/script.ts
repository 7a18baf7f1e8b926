// The shell commands of generated jobs, the same on every platform.
import { posix } from 'node:path';
import { TfoError } from '../../host/errors.js';
import { quoteWord } from '../../host/words.js';
import type { Part } from './parts.js';

export interface PipelineOptions {
  /** The shell words that start tfo. */
  readonly tfo: string;
  /** Commands that prepare each job. */
  readonly setup: readonly string[];
  /** Settings for each job, in the platform's own terms. */
  readonly template: Readonly<Record<string, unknown>>;
  /** From the repository's root, with `/`. */
  readonly workingDir: string;
  /** For both `ci plan` and `ci apply`. */
  readonly jobArgs: readonly string[];
  readonly planOnly: boolean;
  readonly autoApprove: boolean;
  readonly replan: boolean;
}

/** Below the repository's root. It is hidden so that no module copy takes it along. */
export const artifacts = { root: '.tfo-ci', plans: '.tfo-ci/plans', reports: '.tfo-ci/reports', page: '.tfo-ci/report.html', markdown: '.tfo-ci/report.md' };

export interface JobCommands {
  /** `id` and `words` are shell text: a part's number and its `unitWords`, or what stands for them. */
  plan(id: string, words: string): string;
  apply(id: string): string;
  summary(): string;
  /** Any other command, in the working dir. */
  inWorkingDir(words: string): string;
}

/** `root` is shell text for the repository's root. */
export function jobCommands(options: PipelineOptions, root: string): JobCommands {
  const inWorkingDir = (words: string): string => `${options.tfo} ${words} --working-dir "${root}"${options.workingDir === '.' ? '' : shellWord(`/${options.workingDir}`)}`;
  const run = (phase: string, id: string): string => {
    const files = `--plans "${root}/${artifacts.plans}/${id}.tgz" --report-file "${root}/${artifacts.reports}/${phase}-${id}.tfo.json"`;
    return [inWorkingDir(`ci ${phase} --non-interactive --output grouped ${files}`), ...options.jobArgs.map(shellWord)].join(' ');
  };
  return {
    plan: (id, words) => `${run('plan', id)} ${words}`,
    apply: (id) => `${run('apply', id)}${options.replan ? ' --replan' : ''}`,
    summary: () => `${options.tfo} report merge "${root}/${artifacts.reports}" --report-file "${root}/${artifacts.page}" --report-file "${root}/${artifacts.markdown}"`,
    inWorkingDir,
  };
}

/** Names are percent-encoded, so that they mean nothing to a shell, to YAML or to a platform's own expressions. */
export function unitWords({ units, upstream }: Part): string {
  return [...upstream.map((name) => `--upstream=${encodeName(name)}`), ...units.map(encodeName)].join(' ');
}

export function decodeName(word: string): string {
  try {
    return decodeURIComponent(word);
  } catch {
    throw new TfoError(`"${word}" is not a percent-encoded unit name. Write "%" as "%25".`);
  }
}

/** The folder that encloses a part's units, fit for a job's name. */
export function labelOf({ units }: Part): string {
  let folder = units[0]!;
  for (const name of units) while (folder !== '.' && name !== folder && !name.startsWith(`${folder}/`)) folder = posix.dirname(folder);
  const place = folder === '.' ? '' : ` in ${folder.replace(/[^\w./-]/g, '_').slice(-60)}`;
  return `${units.length} ${units.length === 1 ? 'unit' : 'units'}${place}`;
}

/** Also parts `${{` and `$[[`, which the platforms would read before the shell does. */
export function shellWord(text: string): string {
  return quoteWord(text).replace(/\$(?=[{[])/g, () => "$''");
}

function encodeName(name: string): string {
  return name.replace(/^-|[^\p{L}\p{N}_./-]/gu, (character) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
