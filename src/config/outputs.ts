// `dependency.NAME.outputs`: real outputs, mocks, and the record of which were used.
import {
  diagnosticError,
  NULL,
  objectValue,
  UNKNOWN,
  walkExpression,
  type Attribute,
  type Namespace,
  type SourceRange,
  type Value,
} from '../hcl/index.js';
import { registerSensitive } from '../hcl/value/secrets.js';
import { Pending, VARIES_BY_RUN, VARIES_BY_UNIT } from './cells.js';
import { nodesOf } from './includes.js';
import type { Layer } from './layer.js';
import { constantOutputs, describeDependency, fetchOutputs, withMocks, type Fetched, type Outputs } from './mocks.js';
import { dependencySpec } from './schema.js';
import type { Section } from './sections.js';

/** Every file of a unit sees the merged dependencies. A file that is not merged sees its own first. */
export function dependencyVariable(layer: Layer): Namespace {
  const { unit } = layer;
  const sections = unit.remember(layer, () => {
    const merged = unit.sections(dependencySpec);
    const isMerged = layer.isRoot || nodesOf(unit.tree()).every((node) => node.layer !== layer || node.merged);
    return new Map([...merged, ...(isMerged ? [] : layer.sections(dependencySpec))].map((section) => [section.name, section]));
  });
  const get = (label: string): Namespace | undefined => {
    const section = sections.get(label);
    return section && { kind: 'namespace', names: () => ['outputs'], get: (name, range) => dependencyMember(section, name, range) };
  };
  return { kind: 'namespace', get, names: () => sections.keys() };
}

function dependencyMember(section: Section, name: string, range: SourceRange): Namespace | undefined {
  if (name === 'inputs')
    throw diagnosticError('Unsupported attribute', "A dependency's inputs cannot be read. Make the value an output of that unit.", range);
  return name === 'outputs' ? outputsVariable(section) : undefined;
}

export function outputsVariable(section: Section): Namespace {
  const { evaluation } = section.layer;
  const outputs = outputsOf(section);
  const use = (name: string, value: Value): void => {
    if (outputs.configPath === undefined) return;
    const mocked = outputs.mocked === 'all' ? outputs.values.has(name) || !outputs.open : outputs.mocked.has(name);
    (evaluation.machine.current.outputs ??= []).push({ label: section.name, configPath: outputs.configPath, name, value, mocked });
  };
  return {
    kind: 'namespace',
    names: () => outputs.values.keys(),
    get(name, range) {
      const isAbsent = (): boolean =>
        !outputs.open || (evaluation.options.missingOutputs === 'show' && isGuarded(evaluation.machine.current.attribute, range));
      const value = outputs.values.get(name) ?? (isAbsent() ? undefined : UNKNOWN);
      // `try` may turn the absence into a value, so it is an assumption too. TF stores no null outputs.
      use(name, value ?? NULL);
      return value;
    },
    whole() {
      if (outputs.open && outputs.values.size === 0) {
        use('*', UNKNOWN);
        return UNKNOWN;
      }
      for (const [name, value] of outputs.values) use(name, value);
      return objectValue(new Map(outputs.values));
    },
  };
}

/** Asks for the outputs of all these dependencies at once. */
export function awaitOutputs(sections: readonly Section[]): void {
  const requests = sections.flatMap((section) => (constantOutputs(section) ? [] : (request(section) ?? [])));
  if (requests.length > 1)
    sections[0]!.layer.evaluation.machine.once(() => new Pending(Promise.all(requests.map(({ settled }) => settled)))).get();
  for (const section of sections) outputsOf(section);
}

function outputsOf(section: Section): Outputs {
  const { unit, evaluation } = section.layer;
  return unit.remember(
    section,
    () => {
      evaluation.varies(VARIES_BY_UNIT | VARIES_BY_RUN);
      const outputs = constantOutputs(section) ?? withMocks(section, evaluation.options.outputs ? request(section)!.get() : 'unknown');
      for (const value of outputs.values.values()) registerSensitive(value);
      return outputs;
    },
    `dependency.${section.name}.outputs`,
  );
}

/** Undefined when there is nobody to ask. */
function request(section: Section): Pending<Fetched> | undefined {
  const { unit, evaluation } = section.layer;
  if (!evaluation.options.outputs) return undefined;
  return unit.remember(section.fields, () => new Pending(fetchOutputs(unit, describeDependency(section))));
}

const guardsByAttribute = new WeakMap<Attribute, SourceRange[]>();

/** Whether the reference stands inside `try` or `can`. */
function isGuarded(holder: Attribute | undefined, reference: SourceRange): boolean {
  if (!holder) return false;
  if (!guardsByAttribute.has(holder)) {
    const found: SourceRange[] = [];
    walkExpression(holder.expression, (node) => void (node.kind === 'call' && (node.name === 'try' || node.name === 'can') && found.push(node)));
    guardsByAttribute.set(holder, found);
  }
  return guardsByAttribute.get(holder)!.some(({ start, end }) => start < reference.start && reference.end < end);
}
