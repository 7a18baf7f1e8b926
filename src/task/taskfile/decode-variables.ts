import type { Field } from './fields.js';
import type { Variable, Variables } from './model.js';

export function decodeVariables(field: Field): Variables {
  return new Map(field.entries().map((entry) => [entry.name, decodeVariable(entry)]));
}

export function decodeVariable(field: Field): Variable {
  const { place } = field;
  if (field.kind !== 'map') return { place, kind: 'template', value: field.value() };
  const forms = field.entries().filter(({ name }) => name !== 'secret');
  const [form] = forms;
  if (!form || forms.length > 1 || !['sh', 'ref', 'map', 'value'].includes(form.name)) {
    field.fail(`"${field.name}" needs exactly one of the keys sh, ref, map and value. A map goes under "map:".`);
  }
  const secret = field.keys(['secret', form.name]).secret!.flag() ?? false;
  if (form.name === 'sh' || form.name === 'ref') return { place, secret, kind: form.name, text: form.text() };
  return { place, secret, kind: 'template', value: form.value() };
}
