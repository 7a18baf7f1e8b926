import { resolve } from 'node:path';
import { isatty } from 'node:tty';
import { allowEngineTuning } from '../host/engine-tuning.js';
import type { Environment } from '../host/environment.js';
import { errorCode, errorMessage, TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { createLog, loadLog, type Log } from '../report/log.js';
import { findCommand } from './dispatch.js';
import { globalFlags } from './flags/global.js';
import { parseArguments, type ParsedArguments } from './flags/parse.js';

type GlobalArguments = ParsedArguments<typeof globalFlags>;

const print = (text: string): void => void process.stdout.write(text);

/** Runs a command line and returns its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader that went away (`| head`) must not cut an apply short.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  allowEngineTuning();
  const env = { ...process.env };
  let log: Log | undefined;
  try {
    if (env['COMP_LINE']) return await printCompletions(env['COMP_LINE'].slice(0, Number(env['COMP_POINT']) || undefined));
    const found = await findCommand(argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv);
    if (typeof found === 'string') {
      print(await (await import('./help.js')).groupHelp(found));
      return 0;
    }
    const { command } = await found.entry.load();
    // Terragrunt once let every command take every flag.
    const tolerated = argv.some((word) => /^--?terragrunt-/.test(word)) ? (await import('./flags/shared.js')).sharedFlags : undefined;
    const parsed = parseArguments(found.argv, { ...globalFlags, ...command.flags }, { env, passThrough: command.passThrough, tolerated });
    const { flags } = parsed as unknown as GlobalArguments;
    if (flags.help) {
      print(await (await import('./help.js')).commandHelp(found.entry, command));
      return 0;
    }
    const workingDir = resolve(flags['working-dir'] ?? '.');
    const noColor = flags['no-color'] || argv.includes('-no-color');
    log = await logFor(flags, workingDir, env, noColor);
    if (!isDirectory(workingDir)) throw new TfoError(`The working directory ${workingDir} does not exist.`);
    const interactive = !flags['non-interactive'] && isatty(0);
    return (await command.run({ ...parsed, name: found.name, workingDir, env, log, interactive, color: log.hasColor('stdout'), print })) ?? 0;
  } catch (error) {
    return reportFailure(error, log ?? createLog({ workingDir: '.', env }));
  }
}

function logFor(flags: GlobalArguments['flags'], workingDir: string, env: Environment, noColor: boolean): Promise<Log> {
  return loadLog({
    workingDir,
    env,
    noColor,
    level: flags['log-level'],
    format: flags['log-format'] ?? (flags['json-log'] ? 'json' : undefined),
    customFormat: flags['log-custom-format'],
    disabled: flags['log-disable'],
    absolutePaths: flags['log-show-abs-paths'],
  });
}

async function printCompletions(line: string): Promise<number> {
  for (const word of await (await import('./completion.js')).complete(line)) print(`${word}\n`);
  return 0;
}

function reportFailure(error: unknown, log: Log): number {
  const expected = error instanceof TfoError || errorCode(error) !== undefined;
  log.error(expected ? errorMessage(error) : `${errorMessage(error)}\nThis is a fault in tfo. --log-level debug shows where.`);
  if (error instanceof Error && error.stack) log.debug(error.stack);
  return error instanceof TfoError ? error.exitCode : 1;
}
