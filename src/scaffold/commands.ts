// A template's hooks, tasks, migrations and `shell` calls all pass through here.
import { capture } from '../host/capture.js';
import { runChild } from '../host/child.js';
import { TfoError } from '../host/errors.js';
import { interruptedExitCode } from '../host/interrupts.js';
import { redact } from '../host/secrets.js';
import { quoteWord } from '../host/words.js';
import { askConsent } from './questions.js';
import type { Session } from './session.js';

export interface TemplateCommand {
  readonly kind: 'hook' | 'task' | 'migration' | 'shell call';
  /** A text is run by the system's shell. */
  readonly words: string | readonly string[];
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
  /** The template's own folder. */
  readonly home: string;
}

// The code that Copier ends with in the same situation.
const untrustedExitCode = 4;

export async function mayRun(command: TemplateCommand, session: Session): Promise<boolean> {
  if (session.trust) return true;
  const description = `The template wants to run a ${command.kind} in ${command.cwd}:\n  ${describeCommand(command, true)}`;
  if (!session.user) {
    const refusal = {
      hook: ', or --no-hooks to leave hooks out',
      task: ', or --skip-tasks to leave tasks out',
      'shell call': ', or --no-shell',
      migration: '',
    };
    throw new TfoError(`${description}\nPass --trust to allow it${refusal[command.kind]}.`, { exitCode: untrustedExitCode });
  }
  session.user.say(description);
  const answer = await askConsent(session.user, 'Run it?');
  session.trust = answer === 'all';
  return answer !== 'no';
}

/** Returns what a shell call printed. The other kinds print to the terminal. */
export async function runCommand(command: TemplateCommand, session: Session): Promise<string> {
  const shell = process.platform === 'win32' ? [session.env['ComSpec'] ?? 'cmd.exe', '/d', '/s', '/c'] : ['/bin/sh', '-c'];
  const [program = '', ...args] = typeof command.words === 'string' ? [...shell, command.words] : command.words;
  const options = { cwd: command.cwd, env: { ...session.env, ...command.env } };
  const interactive = session.user !== undefined;
  session.log.debug(`Running the ${command.kind} ${describeCommand(command)}`);
  const { exitCode, stdout, stderr } =
    command.kind === 'shell call'
      ? await capture(program, args, { ...options, interactive })
      : {
          stdout: '',
          stderr: '',
          exitCode: await runChild(program, args, {
            ...options,
            interrupts: session.interrupts(),
            stdin: interactive,
            ownsTerminal: interactive,
            interruptGroup: true,
          }),
        };
  if (exitCode !== 0 && session.interrupts().interrupted) throw new TfoError('Interrupted.', { exitCode: interruptedExitCode });
  if (exitCode !== 0)
    throw new TfoError(`The template's ${command.kind} ended with code ${exitCode}: ${describeCommand(command)}\n${stderr}`.trimEnd());
  return stdout;
}

/** Control characters are spelt out, so that a command cannot hide a part of itself from the user who is to allow it. */
export function describeCommand({ words, env = {} }: TemplateCommand, withEnv = false): string {
  const settings = withEnv ? Object.entries(env).map(([name, value]) => `${name}=${quoteWord(redact(value))}`) : [];
  const line = [...settings, ...(typeof words === 'string' ? [redact(words).trim()] : words.map(redact).map(quoteWord))].join(' ');
  return line.replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, (letter) => `\\x${letter.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
