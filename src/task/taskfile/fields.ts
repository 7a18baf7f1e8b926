import { parseDuration } from '../../hcl/functions/go/time.js';
import { errorMessage } from '../../host/errors.js';
import { didYouMean } from '../../host/suggest.js';
import type { TemplateValue } from '../../template/value.js';
import type { YamlNode, YamlSource } from '../../template/yaml.js';
import type { Duration, Place } from './model.js';

/** One value of a YAML file. Each reader checks its shape; an absent or null value reads as empty. */
export class Field {
  constructor(
    private readonly source: YamlSource,
    private readonly node: YamlNode,
    /** The key that leads here. */
    readonly name: string,
    private readonly keyNode: YamlNode = node,
  ) {}

  get kind(): 'map' | 'list' | 'scalar' | 'null' {
    return this.source.kind(this.node);
  }

  get position(): { line: number; column: number } {
    return this.source.position(this.keyNode);
  }

  get place(): Place {
    return `${this.source.name}:${this.position.line}`;
  }

  fail(reason: string): never {
    return this.source.fail(this.keyNode, reason);
  }

  /** Nothing, at the same place. */
  emptied(name = this.name): Field {
    return new Field(this.source, undefined, name, this.keyNode);
  }

  value(): TemplateValue {
    return this.source.value(this.node);
  }

  text(): string {
    if (this.kind === 'map' || this.kind === 'list') {
      this.fail(`"${this.name}" must be a string. One that holds ": " or starts with { or [ needs quotes.`);
    }
    return this.kind === 'null' ? '' : this.source.text(this.node);
  }

  choice<const Choice extends string>(choices: readonly Choice[]): Choice {
    const chosen = choices.find((choice) => choice === this.text());
    return chosen ?? this.fail(`"${this.text()}" is no value for "${this.name}". Use one of ${choices.join(', ')}.`);
  }

  flag(): boolean | undefined {
    if (this.kind === 'null') return undefined;
    const text = this.source.text(this.node);
    return /^(true|y|yes|on)$/i.test(text) || (/^(false|n|no|off)$/i.test(text) ? false : this.fail(`"${this.name}" must be true or false.`));
  }

  duration(): Duration | undefined {
    const text = this.text();
    if (text === '') return undefined;
    let millis = 0;
    try {
      millis = Number(parseDuration(text)) / 1e6;
    } catch (error) {
      this.fail(`${errorMessage(error)}.`);
    }
    return millis > 0 ? { text, millis } : this.fail(`"${this.name}" must be greater than zero.`);
  }

  /** Null items are left out. */
  items(): Field[] {
    if (this.kind !== 'list' && this.kind !== 'null') this.fail(`"${this.name}" must be a list.`);
    return this.source.items(this.node).map((node) => new Field(this.source, node, this.name)).filter((item) => item.kind !== 'null');
  }

  texts(): string[] {
    return this.items().map((item) => item.text());
  }

  /** A map whose keys the user chooses. */
  entries(): Field[] {
    return this.children(true);
  }

  /** A map with the keys of the schema. Any other is an error, unless it starts with `x-` or only holds a YAML anchor. */
  keys<const Key extends string>(known: readonly Key[]): Record<Key, Field> {
    const fields = new Map<string, Field>(known.map((key) => [key, this.emptied(key)]));
    for (const child of this.children(false)) {
      if (fields.has(child.name)) fields.set(child.name, child);
      else if (!child.name.startsWith('x-') && !child.node?.anchor) {
        child.fail(`the key "${child.name}" is not supported here.${didYouMean(child.name, known)}`);
      }
    }
    return Object.fromEntries(fields) as Record<Key, Field>;
  }

  private children(lastWins: boolean): Field[] {
    if (this.kind !== 'map' && this.kind !== 'null') this.fail(`"${this.name}" must be a map.`);
    return this.source.entries(this.node, { lastWins }).map(({ key, keyNode, node }) => new Field(this.source, node, key, keyNode));
  }
}
