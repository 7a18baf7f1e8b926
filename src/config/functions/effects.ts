// Functions that wait for the world outside: commands, sops and AWS.
import { isAbsolute, resolve } from 'node:path';
import { defineFunction, param } from '../../hcl/functions/index.js';
import {
  markSensitive,
  STRING,
  stringValue,
  unknownValue,
  ValueError,
  type CallContext,
  type HclFunction,
  type Value,
} from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { isDirectory, isFile, statIfExists } from '../../host/files.js';
import { registerSecret } from '../../host/secrets.js';
import { Pending } from '../cells.js';
import { decodeIam } from '../decode.js';
import { Evaluation } from '../evaluation.js';
import type { AwsIdentityField } from '../options.js';
import { runOf, unitOf } from './caller.js';
import { fromUnit } from './reading.js';

const unknownText = unknownValue(STRING);

export function effectFunctions(): Record<string, HclFunction> {
  const identity = (field: AwsIdentityField): HclFunction =>
    defineFunction({ params: [], result: STRING, body: (_, context) => awsIdentity(field, context) });
  return {
    run_cmd: defineFunction({
      params: [param.variadic(param.string('command'))],
      result: STRING,
      body: ([words], context) => runCommand(words, context),
    }),
    sops_decrypt_file: defineFunction({
      params: [param.string('path')],
      result: STRING,
      body: ([path], context) => decrypt(path, context),
    }),
    get_aws_account_id: identity('account'),
    get_aws_account_alias: identity('alias'),
    get_aws_caller_identity_arn: identity('arn'),
    get_aws_caller_identity_user_id: identity('userId'),
  };
}

const commandOptions = ['--terragrunt-quiet', '--terragrunt-global-cache', '--terragrunt-no-cache'];

function runCommand(words: readonly string[], context: CallContext): Value {
  const start = words.findIndex((word) => !commandOptions.includes(word));
  if (start < 0 || words[start] === '') throw new ValueError('no command is given');
  const [quiet, global, uncached] = commandOptions.map((option) => words.slice(0, start).includes(option)) as [boolean, boolean, boolean];
  if (global && uncached) throw new ValueError('--terragrunt-global-cache and --terragrunt-no-cache exclude each other');
  const command = words.slice(start);
  const evaluation = runOf(context);
  const { workspace, env, options } = evaluation;
  const cwd = unitOf(context).dir;
  if (options.offline) {
    // A script, or a file that it is given, is as good as read.
    for (const path of command.map((word) => resolve(cwd, word))) if (namesFile(path)) evaluation.record({ kind: 'command', path });
    if (options.offline === 'no-commands') return unknownText;
  }
  const run = async (): Promise<string> => {
    try {
      const output = await workspace.options.host.runCommand({ program: command[0]!, args: command.slice(1), cwd, env, quiet });
      return output.replace(/\r?\n$/, '');
    } finally {
      // It may have written files.
      workspace.refresh();
    }
  };
  try {
    const output = awaitEffect(evaluation, uncached ? undefined : JSON.stringify([global || cwd, ...command]), run);
    // Quiet commands often print a folder, such as the repository's root; hiding that would make every message unreadable.
    const secret = quiet && !(isAbsolute(output) && namesFolder(output));
    if (secret) registerSecret(output);
    return markSensitive(stringValue(output), secret && options.markSecrets === true);
  } catch (error) {
    if (options.offline && error instanceof ValueError) return unknownText;
    throw error;
  }
}

function decrypt(given: string, context: CallContext): Value {
  const evaluation = runOf(context);
  const { workspace, env, options, unit } = evaluation;
  const path = fromUnit(given, context);
  evaluation.record({ kind: 'sops', path });
  const stats = statIfExists(path);
  if (!stats) throw new ValueError(`${path} does not exist`);
  if (options.offline) return unknownText;
  const key = `sops ${path} ${stats.mtimeMs} ${stats.size}`;
  const text = awaitEffect(evaluation, key, () => workspace.options.host.decryptSops(path, { unitDir: unit.dir, env }));
  return markSensitive(stringValue(text), options.markSecrets === true);
}

/** The identity is that of the unit's `iam_role`, which is itself worked out with the identity that tfo was started with. */
function awsIdentity(field: AwsIdentityField, context: CallContext): Value {
  const evaluation = runOf(context);
  const { workspace, env, options, unit } = evaluation;
  if (options.offline) return unknownText;
  const ask = async (): Promise<string> => {
    const plain = new Evaluation(workspace, unit.configPath, { ...options, withoutRole: true });
    const iam = options.withoutRole || options.standalone ? {} : await plain.run(() => decodeIam(plain.unit));
    return workspace.options.host.awsIdentity(field, { unitDir: unit.dir, env, iam });
  };
  return stringValue(awaitEffect(evaluation, undefined, ask));
}

/** With a key, a result is kept for the process; a failure is not. */
function awaitEffect({ machine, workspace: { effects } }: Evaluation, key: string | undefined, start: () => Promise<string>): string {
  const pending = machine.once(() => {
    if (key === undefined) return new Pending(start());
    if (!effects.has(key)) {
      const work = start();
      work.catch(() => effects.delete(key));
      effects.set(key, new Pending(work));
    }
    return effects.get(key)!;
  });
  try {
    return pending.get();
  } catch (error) {
    throw error instanceof TfoError && !('diagnostic' in error) ? new ValueError(error.message.replace(/\.$/, '')) : error;
  }
}

// Any text may get here, also one too long or too odd to be a path.
export function namesFile(path: string): boolean {
  return isPathLike(path) && isFile(path);
}

function namesFolder(path: string): boolean {
  return isPathLike(path) && isDirectory(path);
}

function isPathLike(path: string): boolean {
  return path.length < 1000 && !/[\0\n]|[^/\\]{200}/.test(path);
}
