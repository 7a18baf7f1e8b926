// The built-in functions of Terraform and OpenTofu, and the means to declare more.
import type { HclFunction } from '../eval/scope.js';
import { cryptoFunctions } from './crypto.js';
import { dateFunctions } from './dates.js';
import { encodingFunctions } from './encodings.js';
import { fallbackFunctions } from './fallbacks.js';
import { fileFunctions } from './files.js';
import { formatFunctions } from './format.js';
import { listFunctions } from './lists.js';
import { mapFunctions } from './maps.js';
import { networkFunctions } from './network.js';
import { numberFunctions } from './numbers.js';
import { setFunctions } from './sets.js';
import { stringFunctions } from './strings.js';
import { templateFunctions } from './templates.js';
import { valueFunctions } from './values.js';

export { defineFunction, type FunctionSpec } from './define.js';
export { globFiles, globMatcher } from './go/glob.js';
export { compileRegexp } from './go/regexp.js';
export { hostOf, type FileAccess, type FunctionHost, type HostedScope } from './host.js';
export { opaque, param, type Parameter, type ParameterOptions } from './parameters.js';
export { decodeYaml } from './yaml/decode.js';

export const builtinFunctions: ReadonlyMap<string, HclFunction> = new Map<string, HclFunction>(
  [
    cryptoFunctions, dateFunctions, encodingFunctions, fallbackFunctions, fileFunctions, formatFunctions, listFunctions,
    mapFunctions, networkFunctions, numberFunctions, setFunctions, stringFunctions, templateFunctions, valueFunctions,
  ].flatMap((group) => Object.entries(group)),
);

/** The function half of a Scope with nothing but the built-in functions. `core::upper` is `upper`. */
export const builtins = {
  function: (name: string): HclFunction | undefined => builtinFunctions.get(name.startsWith('core::') ? name.slice('core::'.length) : name),
  functionNames: (): Iterable<string> => builtinFunctions.keys(),
};
