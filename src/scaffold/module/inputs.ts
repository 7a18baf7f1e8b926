// A module's variables, as a unit's inputs.
import { attributesOf, constantValue, readModule, type ModuleVariable } from '../../engine/module.js';
import {
  fromPlain,
  parseExpression,
  parseFile,
  quoteString,
  sourceText,
  toJson,
  writeValue,
  type Attribute,
  type Expression,
} from '../../hcl/index.js';
import { errorMessage } from '../../host/errors.js';
import { readTextFile } from '../../host/text.js';
import { toTemplateValue, type TemplateValue } from '../../template/value.js';
import { isSecret } from '../boilerplate/variables.js';
import type { Job } from '../job.js';
import { askText, checkAnswer, InvalidAnswer } from '../questions.js';

export interface Input {
  readonly name: string;
  readonly description: string | undefined;
  /** The type's first word, such as "list". */
  readonly kind: string | undefined;
  /** The whole type, in HCL. */
  readonly type: string | undefined;
  readonly required: boolean;
  readonly sensitive: boolean;
  /** In HCL. */
  readonly fallback: string | undefined;
  readonly fallbackJson: string;
  /** An empty value of the type. */
  readonly placeholder: string;
  /** The user's value, in HCL. */
  value?: string | undefined;
}

const placeholders: Readonly<Record<string, string>> = { number: '0', bool: 'false', list: '[]', set: '[]', tuple: '[]', map: '{}', object: '{}' };

/** A file that does not parse is an error, since its variables would be missing. */
export function readInputs(dir: string, strict: boolean): Input[] {
  const module = readModule(dir);
  for (const { name, text, body } of module.files) if (strict && !body) parseFile(text, name);
  return [...module.variables.values()].map(inputOf);
}

function inputOf({ name, required, sensitive, attributes }: ModuleVariable): Input {
  const [description, typeText, fallback] = ['description', 'type', 'default'].map((key) => constantValue(attributes.get(key)));
  const type = typeText?.kind === 'string' ? typeText.value : written(attributes.get('type'));
  const kind = type && /\w+/.exec(type)?.[0];
  return {
    name,
    description: description?.kind === 'string' ? description.value : undefined,
    kind,
    type,
    required,
    sensitive,
    fallback: fallback ? writeValue(fallback) : written(attributes.get('default')),
    fallbackJson: fallback ? toJson(fallback) : '',
    placeholder: placeholders[kind ?? ''] ?? '""',
  };
}

function written(attribute: Attribute | undefined): string | undefined {
  return attribute && sourceText(attribute.expression);
}

/** The inputs that a file sets by name, as far as that shows without evaluating it. */
export function inputNamesIn(path: string): string[] {
  const keysOf = (node: Expression): string[] => {
    if (node.kind === 'call' && node.name === 'merge') return node.args.flatMap(keysOf);
    return node.kind === 'object'
      ? node.items.flatMap(({ key }) => (key.kind === 'literal' && key.value.kind === 'string' ? key.value.value : []))
      : [];
  };
  const inputs = attributesOf(parseFile(readTextFile(path), path)).get('inputs');
  return inputs ? keysOf(inputs.expression) : [];
}

/** Gives a value to each input that has an answer of its name. With `askInputs`, the user is asked for the required ones that are not inherited. */
export async function fillInputs(inputs: readonly Input[], { session, answers }: Job, inherited: readonly string[] = []): Promise<void> {
  for (const input of inputs) {
    const { name, description, type, required, sensitive } = input;
    let answer: TemplateValue | undefined = answers.texts.get(name) ?? answers.given.get(name) ?? answers.previous.get(name);
    if (answer === undefined && required && !sensitive && !inherited.includes(name) && session.askInputs && session.user) {
      const hint = [type?.replace(/\s+/g, ' '), 'Enter leaves it for later'].filter(Boolean).join('; ');
      answer = await askText(session.user, { name, help: description, hint, fallback: '' }, (text) => text && expressionOf(input, text) && text);
    }
    if (answer === undefined) continue;
    answers.note(name, answer, sensitive || isSecret(name, answer));
    input.value = checkAnswer(name, () => expressionOf(input, answer));
  }
}

/** A text is a string's value; for any other type it is HCL. */
function expressionOf({ name, kind = 'any' }: Input, answer: TemplateValue): string {
  if (typeof answer !== 'string') return writeValue(fromPlain(answer));
  if (kind === 'string' || (kind === 'any' && !/^([[{"]|(true|false|null|-?(0|[1-9]\d*)(\.\d+)?)$)/.test(answer))) return quoteString(answer);
  try {
    parseExpression(answer, name);
    return answer.trim();
  } catch (error) {
    throw new InvalidAnswer(errorMessage(error).split('\n')[0]!);
  }
}

/** The form in which Terragrunt hands inputs to a template. */
export function templateInputs(inputs: readonly Input[]): TemplateValue {
  return toTemplateValue(
    inputs.map(({ name, description, kind, fallbackJson, placeholder, value }) => ({
      Name: name,
      Description: description ?? `(variable ${name} did not define a description)`,
      Type: kind ?? `(variable ${name} does not define a type)`,
      DefaultValue: fallbackJson,
      DefaultValuePlaceholder: placeholder,
      UserValue: value ?? '',
    })),
  );
}
