// The functions of a configuration: TF's, and Terragrunt's own.
import { builtinFunctions, builtins } from '../../hcl/functions/index.js';
import { containsUnknown, type EagerFunction, type HclFunction, type Value } from '../../hcl/index.js';
import type { Evaluation } from '../evaluation.js';
import { scopeOf } from './caller.js';
import { effectFunctions } from './effects.js';
import { hierarchyFunctions } from './hierarchy.js';
import { locationFunctions } from './locations.js';
import { readingFunctions } from './reading.js';
import { settingFunctions } from './settings.js';

let functions: Map<string, HclFunction> | undefined;

export function configFunction(name: string, evaluation: Evaluation): HclFunction | undefined {
  const found = table().get(name) ?? builtins.function(name);
  const { onReadingCall } = evaluation.options;
  if (!onReadingCall || !found || found.lazy || !readsFiles(name)) return found;
  return {
    call(args: readonly Value[], context) {
      // A template's variables may be unknown; only its path decides what is read.
      onReadingCall(context.range, !(name === 'templatefile' ? args.slice(0, 1) : args).some(containsUnknown));
      return found.call(args, context);
    },
  } satisfies EagerFunction;
}

export function configFunctionNames(): string[] {
  return [...builtins.functionNames(), ...table().keys()];
}

export function readsFiles(name: string): boolean {
  return /^(file|read_t|mark_|sops_|templatefile$)|_parent_folders$/.test(name);
}

function table(): Map<string, HclFunction> {
  return (functions ??= new Map([
    ...[locationFunctions, settingFunctions, readingFunctions, hierarchyFunctions, effectFunctions].flatMap((group) =>
      Object.entries(group()),
    ),
    ...['uuid', 'timestamp', 'bcrypt'].map((name) => [name, repeatable(builtinFunctions.get(name) as EagerFunction)] as const),
    ...['yamldecode', 'jsondecode'].map((name) => [name, remembering(builtinFunctions.get(name) as EagerFunction)] as const),
  ]));
}

/** A computation that starts again must see what it saw before, or `run_cmd("x", uuid())` would never end. */
function repeatable(original: EagerFunction): EagerFunction {
  return { call: (args, context) => scopeOf(context).layer.evaluation.machine.once(() => original.call(args, context)) };
}

const rememberedTexts = 256;

/** Many units decode the same shared file. */
function remembering(original: EagerFunction): EagerFunction {
  const results = new Map<string, Value>();
  return {
    call(args, context) {
      const [text] = args;
      if (args.length !== 1 || text?.kind !== 'string' || text.sensitive) return original.call(args, context);
      let result = results.get(text.value);
      if (!result) {
        if (results.size >= rememberedTexts) results.clear();
        results.set(text.value, (result = original.call(args, context)));
      }
      return result;
    },
  };
}
