// Texts that must reach no log or report. Whoever learns a secret registers it; whoever prints redacts.
import { escapeRegExp } from './regexp.js';

export const redactedText = '(sensitive)';

// Hiding every "1" or "on" would make logs unreadable and give the value away by its gaps.
const shortestSecret = 4;

const secrets = new Set<string>();
let pattern: RegExp | undefined;

export function registerSecret(secret: string): void {
  if (/^\s*[{[]/.test(secret)) registerJsonTexts(secret);
  // Output is redacted line by line, and tools print strings JSON-quoted.
  for (const line of secret.split(/\r?\n/)) {
    const quoted = JSON.stringify(line.trim()).slice(1, -1);
    const quotedByGo = quoted.replace(/[<>&\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
    for (const form of [line.trim(), quoted, quotedByGo]) {
      if (form.length < shortestSecret || secrets.has(form)) continue;
      secrets.add(form);
      pattern = undefined;
    }
  }
}

/** TF prints a string that holds JSON as `jsonencode({ ... })`, so each text inside is a secret of its own. */
function registerJsonTexts(json: string): void {
  try {
    JSON.parse(json, (_, leaf: unknown) => void (typeof leaf === 'string' && registerSecret(leaf)));
  } catch {
    // It only starts like JSON.
  }
}

export function hasSecrets(): boolean {
  return secrets.size > 0;
}

/** Hides registered secrets and the password of any URL. */
export function redact(text: string): string {
  const safe = text.includes('://') ? text.replace(/(:\/\/[^\s/@:]*:)[^\s/@]+@/g, `$1${redactedText}@`) : text;
  if (secrets.size === 0) return safe;
  pattern ??= new RegExp([...secrets].sort((a, b) => b.length - a.length).map(escapeRegExp).join('|'), 'g');
  return safe.replace(pattern, redactedText);
}

/** Whether a variable or backend option is, by its name, a secret. A path to one, an id or an address is not. */
export function isSecretName(name: string): boolean {
  if (/^skip_|_(file|files|path|id|url|uri|endpoint|name|arn|suffix)$/i.test(name)) return false;
  return /secret|token|passw|passphrase|credential|conn_str|(access|account|api|age|customer|encryption|private)_?key|key_material|_(pem|certificate)$/i.test(
    name,
  );
}
