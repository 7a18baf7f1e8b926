import type { TemplateFunction, TemplateFunctions } from '../function.js';
import type { TemplateValue } from '../value.js';

/** Each function under its name and as `mustName`. Where there is a fallback, the plain form gives it instead of failing. */
export function withMustForms(functions: TemplateFunctions, fallbacks: Readonly<Record<string, () => TemplateValue>> = {}): TemplateFunctions {
  return Object.fromEntries(
    Object.entries(functions).flatMap(([name, strict]) => [
      [name, fallbacks[name] ? forgiving(strict, fallbacks[name]) : strict],
      [`must${name[0]!.toUpperCase()}${name.slice(1)}`, strict],
    ]),
  );
}

function forgiving(strict: TemplateFunction, fallback: () => TemplateValue): TemplateFunction {
  return {
    parameters: strict.parameters,
    call(args) {
      try {
        return strict.call(args);
      } catch {
        return fallback();
      }
    },
  };
}
