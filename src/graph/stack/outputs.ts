// The outputs of all units of some stacks, nested by name.
import { dirname, join } from 'node:path';
import type { ConfigLoader, EvaluateOptions } from '../../config/index.js';
import { readStackMembers, stackFileName, type StackMember } from '../../config/stack/index.js';
import { diagnosticError, formatRange, isMapping, objectValue, type Value } from '../../hcl/index.js';
import { isFile } from '../../host/files.js';
import { excludes } from '../exclusion.js';
import { inParallel } from '../in-parallel.js';

export interface StackOutputsRequest {
  /** Stack files, parents first. */
  readonly stacks: readonly string[];
  /** Names that lead to the one value that is wanted; only the units on the way are read. */
  readonly key: readonly string[];
  readonly loader: ConfigLoader;
  readonly accepts: (stackDir: string) => boolean;
  evaluationFor(path: string): Promise<EvaluateOptions>;
  outputsOf(configPath: string): Promise<ReadonlyMap<string, Value>>;
}

/** A unit, or the stacks and units under one name. */
type Entry = { readonly unit: StackMember } | { readonly unit?: undefined; readonly first: StackMember; readonly entries: Map<string, Entry> };

/** An object that holds only the path to `key`, or undefined if there is nothing at it. */
export async function stackOutputs(request: StackOutputsRequest): Promise<Value | undefined> {
  const { loader, key } = request;
  const root = new Map<string, Entry>();
  const units: StackMember[] = [];
  const visited = new Set<string>();
  const visit = async (path: string, prefix: readonly string[]): Promise<void> => {
    if (visited.has(path)) return;
    visited.add(path);
    for (const member of await readStackMembers(loader, path, await request.evaluationFor(path))) {
      const names = [...prefix, ...member.name.split('.')];
      const wanted = names.every((name, index) => name === (key[index] ?? name));
      const nested = join(member.dir, stackFileName);
      if (member.kind === 'stack' && isFile(nested)) await visit(nested, names);
      else if (wanted && request.accepts(dirname(path)) && (await counts(member, request))) units.push(place(root, names, member));
    }
  };
  for (const path of request.stacks) await visit(path, []);

  const outputs = new Map<StackMember, Value>();
  await inParallel(units, async (unit) => void outputs.set(unit, objectValue([...(await request.outputsOf(loader.configIn(unit.dir)!))])));
  const build = (entries: Map<string, Entry>): Value =>
    objectValue([...entries].map(([name, entry]) => [name, entry.unit ? outputs.get(entry.unit)! : build(entry.entries)]));
  return narrow(build(root), key);
}

/** Whether the member is a unit that is not excluded from `output`. */
async function counts(member: StackMember, request: StackOutputsRequest): Promise<boolean> {
  const { loader } = request;
  const configPath = member.kind === 'unit' ? loader.configIn(member.dir) : undefined;
  if (!configPath) {
    if (member.content.attributes.has('no_validation')) return false;
    throw diagnosticError('Stack not generated', `There is no ${member.kind} in ${member.dir}. Run "tfo stack generate" first.`, member.block);
  }
  const { exclude, skip } = await loader.shape(configPath, await request.evaluationFor(configPath));
  return !skip && !(exclude && excludes(exclude, 'output'));
}

function place(root: Map<string, Entry>, names: readonly string[], unit: StackMember): StackMember {
  let entries = root;
  for (const [index, name] of names.entries()) {
    const existing = entries.get(name);
    const isLast = index === names.length - 1;
    if (existing && (isLast || existing.unit)) {
      const other = formatRange((existing.unit ?? existing.first).block);
      const detail = `"${names.slice(0, index + 1).join('.')}" also names what is declared at ${other}. Run this in one stack's folder.`;
      throw diagnosticError('Ambiguous output name', detail, unit.block);
    }
    const entry: Entry = existing ?? (isLast ? { unit } : { first: unit, entries: new Map() });
    entries.set(name, entry);
    if (!entry.unit) entries = entry.entries;
  }
  return unit;
}

function narrow(value: Value, [name, ...rest]: readonly string[]): Value | undefined {
  if (name === undefined) return value;
  const member = isMapping(value) ? value.entries.get(name) : undefined;
  const inner = member && narrow(member, rest);
  return inner && objectValue([[name, inner]]);
}
