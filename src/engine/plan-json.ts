// Reads what `show -json PLAN` and `output -json` print.
import {
  boolValue, containsUnknown, fromJson, fromTypedJson, isMapping, isSequence, isTrue, markSensitive, NULL, objectValue, toJson, toTypedJson, tupleValue, UNKNOWN,
  type Value,
} from '../hcl/index.js';
import { errorMessage, TfoError } from '../host/errors.js';
import { redact } from '../host/secrets.js';
import { mapLeaves } from './map-leaves.js';

export type ResourceAction = 'add' | 'change' | 'replace' | 'destroy' | 'import' | 'move' | 'forget';

export interface ResourceChange {
  readonly address: string;
  readonly action: ResourceAction;
}

export interface Changes {
  readonly resources: readonly ResourceChange[];
  /** The names of the outputs that change. */
  readonly outputs: readonly string[];
}

export type Outputs = ReadonlyMap<string, Value>;

export interface PlanContent {
  readonly changes: Changes;
  /** The outputs as they will be after apply, with unknowns for what TF cannot tell yet. */
  readonly outputs: Outputs;
}

export const noChanges: Changes = { resources: [], outputs: [] };

const actionNames = new Map<string, ResourceAction>([
  ['create', 'add'], ['update', 'change'], ['delete', 'destroy'], ['delete,create', 'replace'], ['create,delete', 'replace'],
  ['forget', 'forget'], ['create,forget', 'replace'], ['forget,create', 'replace'],
]);

export function parsePlan(json: string): PlanContent {
  const plan = parseObject(json, 'show -json');
  const resourceChanges = field(plan, 'resource_changes');
  const resources = (resourceChanges && isSequence(resourceChanges) ? resourceChanges.items : []).flatMap(resourceChange);
  const outputs = new Map<string, Value>();
  const changed: string[] = [];
  const outputChanges = entriesOf(field(plan, 'output_changes'));
  // A plan with -target says nothing of the outputs that it leaves alone.
  for (const [name, entry] of entriesOf(field(plan, 'prior_state', 'values', 'outputs'))) {
    if (!outputChanges.has(name) && field(entry, 'value')) outputs.set(name, fromTypedJson(entry));
  }
  for (const [name, change] of outputChanges) {
    const actions = actionsOf(change);
    if (actions !== 'no-op') changed.push(name);
    if (actions === 'delete') continue;
    const typed = field(plan, 'planned_values', 'outputs', name);
    const value = typed && field(typed, 'type') && field(typed, 'value') ? fromTypedJson(typed) : withUnknowns(field(change, 'after'), field(change, 'after_unknown'));
    // State keeps no null output, so a dependent will not find one either.
    if (value.kind !== 'null') outputs.set(name, markSensitive(value, isTrue(field(change, 'after_sensitive')) || isTrue(typed && field(typed, 'sensitive'))));
  }
  return { changes: { resources, outputs: changed }, outputs };
}

/** A text that `parsePlan` reads back as these outputs, without their sensitive marks. */
export function outputsAsPlanJson(outputs: Outputs): string {
  const known = [...outputs].filter(([, value]) => !containsUnknown(value));
  const changes = [...outputs].map(([name, value]) => {
    const after = mapLeaves(value, (leaf) => (leaf.kind === 'unknown' ? NULL : leaf));
    return [name, objectValue([['after', after], ['after_unknown', mapLeaves(value, (leaf) => boolValue(leaf.kind === 'unknown'))]])] as const;
  });
  const values = objectValue([['outputs', objectValue(known.map(([name, value]) => [name, toTypedJson(value)]))]]);
  return toJson(objectValue([['output_changes', objectValue(changes)], ['planned_values', values]]));
}

export function parseOutputs(json: string): Outputs {
  return new Map([...entriesOf(parseObject(json, 'output -json'))].map(([name, entry]) => [name, fromTypedJson(entry)]));
}

export function destroysSomething({ resources }: Changes): ResourceChange[] {
  return resources.filter(({ action }) => action === 'destroy' || action === 'replace');
}

/** A `for_each` key puts a value into an address. */
export function withoutSecrets(changes: Changes): Changes {
  return { ...changes, resources: changes.resources.map(({ action, address }) => ({ action, address: redact(address) })) };
}

function parseObject(text: string, command: string): Value {
  try {
    // A wrapper or a version manager may print a line of its own first.
    const value = fromJson(text.slice(Math.max(0, text.search(/^\{/m))));
    if (isMapping(value)) return value;
    throw new Error('it is not an object');
  } catch (error) {
    throw new TfoError(`Cannot read the JSON that TF's "${command}" printed: ${errorMessage(error)}`);
  }
}

function resourceChange(entry: Value): ResourceChange[] {
  const change = field(entry, 'change') ?? NULL;
  const address = field(entry, 'address');
  const withoutAction = field(change, 'importing') ? 'import' : field(entry, 'previous_address') ? 'move' : undefined;
  const action = actionNames.get(actionsOf(change)) ?? withoutAction;
  const mode = field(entry, 'mode');
  const isData = mode?.kind === 'string' && mode.value === 'data';
  return action && address?.kind === 'string' && !isData ? [{ address: address.value, action }] : [];
}

/** `unknown` mirrors the value, with true at each part that is unknown; `known` lacks those parts. */
function withUnknowns(known: Value | undefined, unknown: Value | undefined): Value {
  if (isTrue(unknown)) return UNKNOWN;
  if (known && unknown && isSequence(known) && isSequence(unknown)) return tupleValue(known.items.map((item, index) => withUnknowns(item, unknown.items[index])));
  if (!known || !unknown || !isMapping(known) || !isMapping(unknown)) return known ?? NULL;
  const names = new Set([...known.entries.keys(), ...unknown.entries.keys()]);
  return objectValue([...names].map((name) => [name, withUnknowns(known.entries.get(name), unknown.entries.get(name))]));
}

function actionsOf(change: Value): string {
  const actions = field(change, 'actions');
  return actions && isSequence(actions) ? actions.items.map((item) => (item.kind === 'string' ? item.value : '')).join() : '';
}

function field(value: Value, ...path: string[]): Value | undefined {
  return path.reduce<Value | undefined>((current, name) => entriesOf(current).get(name), value);
}

function entriesOf(value: Value | undefined): ReadonlyMap<string, Value> {
  return value && isMapping(value) ? value.entries : new Map();
}
