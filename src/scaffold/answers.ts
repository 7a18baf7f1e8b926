import { resolve } from 'node:path';
import { TfoError } from '../host/errors.js';
import { isFile } from '../host/files.js';
import { registerSecret } from '../host/secrets.js';
import { readTextFile } from '../host/text.js';
import type { TemplateMap, TemplateValue } from '../template/value.js';
import { parseYaml } from '../template/yaml.js';

/** The answers that one rendering starts from, and those that it ends with. */
export class Answers {
  /** What the record keeps. */
  readonly remembered: TemplateMap = new Map();
  readonly secrets: TemplateMap = new Map();

  constructor(
    /** From `--var`, which each kind of template reads in its own way. They win over `given`. */
    readonly texts: ReadonlyMap<string, string> = new Map(),
    readonly given: ReadonlyMap<string, TemplateValue> = new Map(),
    /** From the last time that this template was rendered here. */
    readonly previous: ReadonlyMap<string, TemplateValue> = new Map(),
  ) {}

  /** Reads `--var NAME=VALUE` and `--var-file` arguments; the last of each wins. */
  static fromArguments(assignments: readonly string[], files: readonly string[], workingDir: string): Answers {
    const texts = assignments.map((assignment) => {
      const equals = assignment.indexOf('=');
      if (equals < 1) throw new TfoError('--var must look like NAME=VALUE.');
      return [assignment.slice(0, equals), assignment.slice(equals + 1)] as const;
    });
    return new Answers(new Map(texts), new Map(files.flatMap((file) => [...readAnswersFile(resolve(workingDir, file))])));
  }

  after(previous: ReadonlyMap<string, TemplateValue>): Answers {
    return new Answers(this.texts, this.given, previous);
  }

  note(name: string, value: TemplateValue, secret: boolean): void {
    (secret ? this.secrets : this.remembered).set(name, value);
    if (secret && typeof value === 'string') registerSecret(value);
  }

  holdsSecret(content: Buffer): boolean {
    return [...this.secrets.values()].some((secret) => typeof secret === 'string' && secret.length > 3 && content.includes(secret));
  }
}

export function readAnswersFile(path: string): TemplateMap {
  if (!isFile(path)) throw new TfoError(`The variable file ${path} does not exist.`);
  const values = parseYaml(readTextFile(path), path) ?? new Map();
  if (!(values instanceof Map)) throw new TfoError(`${path}:1: a variable file holds YAML lines of the form "name: value".`);
  return values;
}
