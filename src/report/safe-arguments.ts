import { redact, redactedText } from '../host/secrets.js';

/** TF's arguments for a log or report. Values given with -var or -backend-config are often credentials that tfo knows nothing of. */
export function safeArguments(args: readonly string[]): string[] {
  return args.map((arg, index) => {
    const assignment = /^--?(var|backend-config)$/.test(args[index - 1] ?? '') ? /^[^=]*=/ : /^--?(var|backend-config)=[^=]*=/;
    const name = assignment.exec(arg)?.[0];
    return name === undefined ? redact(arg) : name + redactedText;
  });
}
