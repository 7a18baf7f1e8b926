import { errorMessage, TfoError } from '../../host/errors.js';
import { parseJsonValue } from '../jinja/ansible-filters.js';
import { dumpJson, loadYaml } from '../jinja/serialize.js';
import { parseFloatValue } from '../jinja/text-filters.js';
import { equal, isNumeric, repr, str, truthy, typeName, type Dict, type Value } from '../jinja/value.js';
import { askChoice, askText, InvalidAnswer, type Choice } from '../questions.js';
import type { User } from '../session.js';
import { listOf } from './config.js';
import { unset, type CopierContext } from './context.js';

const types = ['bool', 'float', 'int', 'json', 'path', 'str', 'yaml'];

/** One question of copier.yml, seen with the answers so far. */
export class CopierQuestion {
  readonly secret: boolean;
  private readonly multiple: boolean;

  constructor(
    readonly name: string,
    private readonly spec: Dict,
    private readonly context: CopierContext,
  ) {
    this.secret = truthy(spec.get('secret')) || listOf(context.config.settings.get('secret_questions')).includes(name);
    this.multiple = truthy(spec.get('multiselect'));
  }

  applies(): boolean {
    return toBoolean(this.field('when') ?? true);
  }

  /** Not yet cast to the question's type; undefined if there is none. */
  rawDefault(): Value {
    const value = this.field('default');
    return typeof value === 'string' && value.includes(unset) ? undefined : value;
  }

  /** Casts a value to the question's type, without judging it. */
  cast(value: Value): Value {
    if (!this.multiple) return this.castOne(value);
    // Each item is cast from its own text, so that 3.10 stays "3.10".
    return listOf(typeof value === 'string' ? invalidOnError(() => loadYaml(value, this.name, { rawScalars: true })) : value).map((item) =>
      this.castOne(item),
    );
  }

  /** Casts a value and checks it against the choices and the validator. */
  accept(given: Value): Value {
    const value = this.cast(given);
    const choices = this.choices();
    for (const item of choices.length === 0 ? [] : this.multiple ? listOf(value) : [value]) {
      const matching = choices.filter((choice) => equal(choice.value, item));
      if (matching.length === 0) throw new InvalidAnswer(`${repr(item)} is not one of ${choices.map((choice) => repr(choice.value)).join(', ')}`);
      if (matching.every(({ disabled }) => disabled)) throw new InvalidAnswer(matching[0]!.disabled!);
    }
    const complaint = this.context.render(str(this.spec.get('validator') ?? ''), `${this.name}.validator`, { [this.name]: value }).trim();
    if (complaint) throw new InvalidAnswer(complaint);
    return value;
  }

  ask(user: User, fallback: Value): Promise<Value> {
    const [type, choices] = [this.type(), this.choices()];
    const question = { name: this.name, help: str(this.field('help') ?? ''), secret: this.secret };
    const usual = fallback === undefined ? undefined : this.cast(fallback);
    if (choices.length > 0) {
      const labels = choices
        .filter(({ value }) => (this.multiple ? listOf(usual) : [usual]).some((item) => equal(item, value)))
        .map(({ label }) => label);
      const shown = labels.length > 0 || this.multiple ? labels.join(', ') : undefined;
      return askChoice(user, { ...question, choices, multiple: this.multiple, fallback: shown }, (picked) => {
        const values = picked?.map((index) => choices[index]!.written);
        return this.accept(!values ? (fallback ?? []) : this.multiple ? values : values[0]);
      });
    }
    const example = str(this.field('placeholder') ?? '');
    const hint = [type === 'bool' ? 'y/n' : type !== 'str' && type, example && `such as ${example}`].filter(Boolean).join(', ');
    const shown =
      usual === undefined || typeof usual === 'string'
        ? usual
        : typeof usual === 'boolean'
          ? usual
            ? 'y'
            : 'n'
          : dumpJson(usual, { keepUnicode: true });
    return askText(user, { ...question, hint, fallback: shown, multiline: toBoolean(this.field('multiline')) }, (text) => {
      if (type === 'bool' && text !== undefined && !/^(y(es)?|no?|true|false)$/i.test(text.trim())) throw new InvalidAnswer('answer y or n');
      return this.accept(text ?? fallback);
    });
  }

  private type(): string {
    const fromDefault = typeName(this.spec.get('default'));
    const type = str(this.field('type') ?? '') || (types.includes(fromDefault) ? fromDefault : 'yaml');
    if (!types.includes(type))
      throw new TfoError(`${this.context.config.file}: the type of ${this.name} must be one of ${types.join(', ')}, not "${type}".`);
    return type;
  }

  private castOne(value: Value): Value {
    const type = this.type();
    if (type === 'bool') return toBoolean(value);
    if (type === 'yaml' || type === 'json') {
      return typeof value === 'string' ? invalidOnError(() => (type === 'json' ? parseJsonValue(value) : loadYaml(value, this.name))) : value;
    }
    if (value === null) return null;
    if (type === 'float') return parseFloatValue(value) ?? refuse('it must be a number');
    if (type !== 'int') return typeof value === 'object' ? refuse('it must be a text') : str(value);
    if (isNumeric(value)) return typeof value === 'number' ? BigInt(Math.trunc(value)) : BigInt(value);
    return /^\s*[-+]?\d+\s*$/.test(str(value)) ? BigInt(str(value).trim()) : refuse('it must be a whole number');
  }

  private choices(): (Choice & { value: Value; written: Value })[] {
    const written = this.spec.get('choices');
    const all = typeof written === 'string' ? loadYaml(str(this.field('choices')), `${this.name}.choices`) : written;
    return (all instanceof Map ? [...all] : listOf(all)).map((choice) => {
      const [key, given] = Array.isArray(choice) ? choice : [choice, choice];
      const label = this.rendered(key, 'choices');
      const value = this.rendered(given instanceof Map && given.has('value') ? given.get('value') : given, 'choices') ?? label;
      const disabled = given instanceof Map ? str(this.rendered(given.get('validator') ?? '', 'choices')).trim() : '';
      return { label: str(label), written: value, value: this.castOne(value), disabled };
    });
  }

  private field(key: string): Value {
    return this.rendered(this.spec.get(key), key);
  }

  private rendered(value: Value, key: string): Value {
    if (Array.isArray(value)) return value.map((item) => this.rendered(item, key));
    return typeof value === 'string' ? this.context.render(value, `${this.name}.${key}`) : value;
  }
}

/** How Copier reads a rendered condition. */
export function toBoolean(value: Value): boolean {
  if (typeof value !== 'string') return truthy(value);
  return !/^(|n|no|f|false|off|~|null|none)$/i.test(value.trim()) && parseFloatValue(value) !== 0;
}

function refuse(cause: string): never {
  throw new InvalidAnswer(cause);
}

function invalidOnError(parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    return refuse(errorMessage(error));
  }
}
