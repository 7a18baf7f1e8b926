import { sprigFunctions } from '../../src/template/functions/sprig.js';
import { renderTemplate, type TemplateOptions } from '../../src/template/template.js';
import { toTemplateValue } from '../../src/template/value.js';

const functions = sprigFunctions({ GIVEN: 'yes' });

export function render(source: string, options: TemplateOptions = {}) {
  const data = { s: 'héllo', i: 3, f: 2.5, n: null, l: [1, 'a', null], m: { z: 1, a: { b: 'c' } }, e: [] };
  return renderTemplate('t', source, toTemplateValue(data), { functions, ...options });
}
