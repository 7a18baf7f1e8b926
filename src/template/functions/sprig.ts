// The function set of Sprig 3, which Helm, Boilerplate and Task all offer.
import type { Environment } from '../../host/environment.js';
import type { TemplateFunctions } from '../function.js';
import { caseFunctions } from './cases.js';
import { certificateFunctions } from './certificates.js';
import { cryptoFunctions } from './crypto.js';
import { dataFunctions } from './data.js';
import { dateFunctions } from './dates.js';
import { dictFunctions } from './dicts.js';
import { listFunctions } from './lists.js';
import { numberFunctions } from './numbers.js';
import { regexpFunctions } from './regexps.js';
import { semverFunctions } from './semver.js';
import { stringFunctions } from './strings.js';
import { systemFunctions } from './system.js';
import { urlFunctions } from './urls.js';

export function sprigFunctions(env: Environment): TemplateFunctions {
  return {
    ...stringFunctions,
    ...caseFunctions,
    ...regexpFunctions,
    ...numberFunctions,
    ...listFunctions,
    ...dictFunctions,
    ...dataFunctions,
    ...dateFunctions,
    ...cryptoFunctions,
    ...certificateFunctions,
    ...semverFunctions,
    ...urlFunctions,
    ...systemFunctions(env),
  };
}
