import { resolve } from 'node:path';
import { errorCode, errorMessage, TfoError } from '../host/errors.js';
import { isDirectory } from '../host/files.js';
import { createLog, type Log } from '../report/log.js';
import { findCommand } from './dispatch.js';
import { globalFlags } from './flags/global.js';
import { parseArguments } from './flags/parse.js';

/** Runs a command line and returns its exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader that went away (`| head`) must not cut an apply short.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const env = { ...process.env };
  let log = createLog({ workingDir: process.cwd(), env });
  try {
    const found = findCommand(argv);
    if (!found) throw new TfoError('Unknown command.');
    const { command } = await found.entry.load();
    const parsed = parseArguments(found.argv, { ...globalFlags, ...command.flags }, { env, passThrough: command.passThrough });
    const { flags } = parsed;
    const workingDir = resolve(flags['working-dir'] ?? '.');
    log = createLog({
      workingDir,
      env,
      level: flags['log-level'],
      format: flags['log-format'],
      customFormat: flags['log-custom-format'],
      disabled: flags['log-disable'],
      absolutePaths: flags['log-show-abs-paths'],
      noColor: flags['no-color'],
    });
    if (!isDirectory(workingDir)) throw new TfoError(`The working directory ${workingDir} does not exist.`);
    const interactive = !flags['non-interactive'] && process.stdin.isTTY === true;
    const print = (text: string): void => void process.stdout.write(text);
    return (await command.run({ ...parsed, name: found.name, workingDir, env, log, interactive, print })) ?? 0;
  } catch (error) {
    return reportFailure(error, log);
  }
}

function reportFailure(error: unknown, log: Log): number {
  const expected = error instanceof TfoError || errorCode(error) !== undefined;
  log.error(expected ? errorMessage(error) : `${errorMessage(error)}\nThis is a fault in tfo. --log-level debug shows where.`);
  if (error instanceof Error && error.stack) log.debug(error.stack);
  return error instanceof TfoError ? error.exitCode : 1;
}
