import { isMapping, isSequence, toJson, type Value } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import type { BackendConfig } from './types.js';

/** Reads a backend's options with TF's loose typing. Null and "" count as not set. */
export class Options {
  constructor(
    readonly config: BackendConfig,
    readonly env: Environment,
  ) {}

  /** The option, else the first of these variables that is set. */
  text(name: string, ...variables: string[]): string | undefined {
    return this.exactText(name) || variables.map((variable) => this.env[variable]).find(Boolean);
  }

  /** For the few options where "" differs from not set. */
  exactText(name: string): string | undefined {
    const value = this.#get(name);
    return value && primitiveText(value, name);
  }

  required(name: string, ...variables: string[]): string {
    const text = this.text(name, ...variables);
    if (text === undefined) throw new TfoError(`remote_state.config needs "${name}".`);
    return text;
  }

  flag(name: string, ...variables: string[]): boolean {
    const text = this.text(name, ...variables) ?? 'false';
    return parseFlag(text) ?? refuse(name, 'true or false');
  }

  texts(name: string): string[] {
    const value = this.#get(name);
    if (!value) return [];
    return isSequence(value) ? value.items.map((item) => primitiveText(item, name)) : refuse(name, 'a list');
  }

  section(name: string): Options {
    const value = this.#get(name);
    return new Options(!value ? new Map() : isMapping(value) ? value.entries : refuse(name, 'an object'), this.env);
  }

  textMap(name: string): Record<string, string> {
    const section = this.section(name);
    return Object.fromEntries([...section.config.keys()].map((key) => [key, section.exactText(key) ?? '']));
  }

  /** Refuses any option that is set and not among these, since it might change where the state is. */
  allowOnly(names: readonly string[]): void {
    const other = [...this.config.keys()].find((name) => this.#get(name) && !names.includes(name));
    if (other !== undefined) throw new TfoError(`The backend option "${other}" is left to TF.`);
  }

  #get(name: string): Value | undefined {
    const value = this.config.get(name);
    return value?.kind === 'null' ? undefined : value;
  }
}

export function parseFlag(text: string): boolean | undefined {
  return /^(1|t|true)$/i.test(text) || (/^(0|f|false)$/i.test(text) ? false : undefined);
}

function primitiveText(value: Value, name: string): string {
  if (value.kind === 'string') return value.value;
  return value.kind === 'number' || value.kind === 'bool' ? toJson(value) : refuse(name, 'a string');
}

function refuse(name: string, expected: string): never {
  throw new TfoError(`"${name}" in remote_state.config must be ${expected}.`);
}
