// Hands a unit's inputs to TF: as TF_VAR_ variables where that is exact, and in a var file where it is not.
import { containsUnknown, evaluate, fixedScope, isPrimitiveType, parseExpression, quoteString, toJson, type Value } from '../hcl/index.js';
import type { Environment } from '../host/environment.js';
import { TfoError } from '../host/errors.js';
import type { ModuleVariable } from './module.js';

export interface EncodedInputs {
  readonly env: Readonly<Record<string, string>>;
  /** The var-file line of each declared variable that the environment cannot carry. */
  readonly overflow: ReadonlyMap<string, string>;
}

// Linux allows 128 KiB for one variable and about 2 MiB for all; macOS and Windows allow less.
const [largestValue, largestTotal] = process.platform === 'linux' ? [120_000, 768_000] : [30_000, 120_000];

/** Inputs that are not wholly known, or that `userEnv` sets already, are left out. */
export function encodeInputs(inputs: ReadonlyMap<string, Value>, variables: ReadonlyMap<string, ModuleVariable>, userEnv: Environment): EncodedInputs {
  const env: Record<string, string> = {};
  const overflow = new Map<string, string>();
  let room = largestTotal;
  for (const [name, value] of inputs) {
    if (userEnv[`TF_VAR_${name}`] !== undefined || containsUnknown(value)) continue;
    const variable = variables.get(name);
    if (value.kind === 'null') {
      // In the environment, a string variable would get the text "null".
      if (variable) overflow.set(name, `${name} = null`);
      continue;
    }
    const text = inputText(value, variable);
    const size = Buffer.byteLength(text);
    if (size <= Math.min(largestValue, room) && !text.includes('\0')) {
      env[`TF_VAR_${name}`] = text;
      room -= size;
    } else if (variable) {
      overflow.set(name, `${name} = ${takesText(variable) ? quoteString(text) : `(\n${text}\n)`}`);
    }
  }
  return { env, overflow };
}

/** TF takes the text as it is for a variable of a primitive type or none, and parses it as an expression for any other. */
export function takesText({ type }: ModuleVariable): boolean {
  return type === undefined || isPrimitiveType(type);
}

function inputText(value: Value, variable: ModuleVariable | undefined): string {
  if (value.kind === 'string') {
    const wouldNotParse = variable?.type?.kind === 'dynamic' && constantIn(value.value) === undefined;
    return wouldNotParse ? quoteString(value.value) : value.value;
  }
  // Go's spelling: a variable that takes the text as it is must get what Terragrunt gave it.
  const json = toJson(value, { escapeHtml: true });
  return variable && takesText(variable) ? json : jsonAsExpression(json);
}

/** JSON is an HCL expression, but for template markers and two of its escapes. */
function jsonAsExpression(json: string): string {
  const spellings: Record<string, string> = { '${': '$${', '%{': '%%{', '\\b': '\\u0008', '\\f': '\\u000c' };
  return json.replace(/[$%]\{|\\./g, (found) => spellings[found] ?? found);
}

function constantIn(text: string): Value | undefined {
  try {
    return evaluate(parseExpression(text, 'input'), fixedScope());
  } catch (error) {
    if (error instanceof TfoError) return undefined;
    throw error;
  }
}
