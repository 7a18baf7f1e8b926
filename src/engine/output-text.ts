// Reads and adjusts the text that TF prints for people.
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import type { Changes, ResourceAction, ResourceChange } from './plan-json.js';

const longestLine = 8192;

const headings: readonly (readonly [RegExp, ResourceAction])[] = [
  [/^(.+) will be created$/, 'add'],
  [/^(.+) will be updated in-place$/, 'change'],
  [/^(.+?)(?: is tainted, so(?: it)?)? (?:must|will) be replaced\b/, 'replace'],
  [/^(.+?)(?: \(deposed object \w+\))? will be destroyed$/, 'destroy'],
  [/^(.+) will be imported$/, 'import'],
  [/^.+ has moved to (.+)$/, 'move'],
  [/^(.+) will (?:no longer be managed|be removed from the \w+ state)/, 'forget'],
];

/** Collects the changes from the plan that `apply` or `destroy` prints, which spares a process. */
export class ChangeScanner {
  readonly #decoder = new StringDecoder();
  readonly #resources = new Map<string, ResourceChange>();
  readonly #outputs: string[] = [];
  #inOutputs = false;
  #rest = '';

  get changes(): Changes {
    return { resources: [...this.#resources.values()], outputs: this.#outputs };
  }

  write(chunk: Buffer): void {
    const lines = (this.#rest + this.#decoder.write(chunk)).split('\n');
    this.#rest = lines.pop()!.slice(0, longestLine);
    for (const line of lines) {
      if (this.#inOutputs || line.includes('  # ') || line.includes('Changes to Outputs:')) this.#read(stripVTControlCharacters(line).trimEnd());
    }
  }

  #read(line: string): void {
    const output = this.#inOutputs ? /^ {2}[+~-] (\S+) += /.exec(line)?.[1] : undefined;
    if (output) this.#outputs.push(output);
    this.#inOutputs = line === 'Changes to Outputs:' || (this.#inOutputs && line.startsWith(' '));
    if (!line.startsWith('  # ')) return;
    for (const [pattern, action] of headings) {
      const address = pattern.exec(line.slice(4))?.[1];
      if (address) return void this.#resources.set(`${action} ${address}`, { address, action });
    }
  }
}

/** Passes a plan's text on without its closing advice on how to apply a file that only tfo knows of. */
export class PlanTrailerFilter {
  #held = '';
  #dropping = false;

  /** Bytes pass as Latin-1, so a character that two chunks share is never damaged. */
  write(chunk: Buffer): Buffer {
    if (this.#dropping) return Buffer.alloc(0);
    const text = this.#held + chunk.toString('latin1');
    const trailer = text.search(/(?<![^\n])(?:\n?(?:\x1b\[\d+m)*\n?(?:\xe2\x94\x80){8,}(?:\x1b\[\d+m)*\n+)?Saved the plan to: ?/);
    this.#dropping = trailer >= 0;
    // The last line waits, and a rule before it too, until it is clear what they start.
    const window = Math.max(0, text.length - 1024);
    const pending = text.slice(window).search(/(?<![^\n])(?:(?:\x1b\[\d+m)*(?:\xe2\x94\x80){8,}(?:\x1b\[\d+m)*\n+)?[^\n]*$/);
    const end = this.#dropping ? trailer : window + pending;
    this.#held = this.#dropping ? '' : text.slice(end);
    return Buffer.from(text.slice(0, end), 'latin1');
  }

  end(): Buffer {
    return Buffer.from(this.#held, 'latin1');
  }
}

/** TF's diagnostics without colour and without the frame around them. */
export function plainDiagnostics(text: string): string {
  return stripVTControlCharacters(text).replace(/^[│╷╵] ?/gm, '');
}

/** The title of the first error, with its place if it has one. */
export function firstError(diagnostics: string): string | undefined {
  const match = /^Error: (.+)(?:\n\s*\n(?:.+\n)*?\s+on (\S.*? line \d+))?/m.exec(diagnostics);
  return match ? `${match[1]!.trim()}${match[2] ? ` (${match[2]})` : ''}` : undefined;
}
