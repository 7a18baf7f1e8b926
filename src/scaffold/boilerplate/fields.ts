import { errorMessage } from '../../host/errors.js';
import type { TemplateValue } from '../../template/value.js';
import type { YamlNode, YamlSource } from '../../template/yaml.js';

/** A YAML map whose faults name their line. What is absent reads as empty. */
export class Fields {
  private readonly nodes: ReadonlyMap<string, YamlNode>;

  constructor(
    private readonly yaml: YamlSource,
    private readonly node: YamlNode,
  ) {
    if (!['map', 'null'].includes(yaml.kind(node))) yaml.fail(node, 'expected lines of the form "name: value".');
    this.nodes = new Map(yaml.entries(node).map((entry) => [entry.key, entry.node]));
  }

  place(): string {
    return `${this.yaml.name}:${this.yaml.position(this.node).line}`;
  }

  keys(): string[] {
    return [...this.nodes.keys()];
  }

  value(key: string): TemplateValue {
    return this.yaml.value(this.nodes.get(key));
  }

  text(key: string, node = this.nodes.get(key)): string {
    const kind = this.yaml.kind(node);
    if (kind === 'map' || kind === 'list') this.fail(key, `${key} must be a text`);
    return kind === 'null' ? '' : this.yaml.text(node);
  }

  required(key: string): string {
    return this.text(key) || this.fail(key, `${key} is missing`);
  }

  /** The first is the default. */
  oneOf<Word extends string>(key: string, words: readonly Word[]): Word {
    return (
      words.find((word) => word === (this.text(key) || words[0])) ??
      this.fail(key, `${key} must be one of ${words.join(', ')}, not "${this.text(key)}"`)
    );
  }

  texts(key: string): string[] {
    return this.list(key).map((node) => this.text(key, node));
  }

  map(key: string): Fields {
    return new Fields(this.yaml, this.nodes.get(key));
  }

  maps(key: string): Fields[] {
    return this.list(key).map((node) => new Fields(this.yaml, node));
  }

  attempt<Result>(key: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      return this.fail(key, errorMessage(error).replace(/\.$/, ''));
    }
  }

  fail(key: string, cause: string): never {
    return this.yaml.fail(this.nodes.get(key) ?? this.node, `${cause}.`);
  }

  private list(key: string): YamlNode[] {
    const node = this.nodes.get(key);
    const kind = this.yaml.kind(node);
    if (kind === 'map') this.fail(key, `${key} must be a list`);
    return kind === 'scalar' ? [node] : this.yaml.items(node);
  }
}
