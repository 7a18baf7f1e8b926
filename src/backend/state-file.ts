// Reads the outputs in a state file.
import { fromJson, fromPlain, fromTypedJson, isMapping, type Value } from '../hcl/index.js';
import { registerSensitive } from '../hcl/value/secrets.js';
import { errorMessage } from '../host/errors.js';
import { readIfExists } from '../host/files.js';
import type { DoubtfulState, StateRead } from './types.js';

interface StateJson {
  readonly version?: unknown;
  readonly encrypted_data?: unknown;
  readonly serial?: unknown;
  readonly lineage?: unknown;
  readonly outputs?: unknown;
  readonly resources?: readonly { readonly mode: string; readonly instances?: readonly unknown[] }[];
}

export function readStateFile(path: string): StateRead {
  try {
    const bytes = readIfExists(path);
    return bytes ? parseState(bytes.toString()) : { kind: 'absent' };
  } catch (error) {
    return doubt(errorMessage(error));
  }
}

export function parseState(text: string): StateRead {
  try {
    const state = JSON.parse(text) as StateJson;
    if (state.encrypted_data !== undefined) return doubt('The state is encrypted.');
    const { version, serial, lineage } = state;
    if (version !== 4 || typeof serial !== 'number' || typeof lineage !== 'string') return doubt('The state is not of format version 4.');
    const resourceCount = (state.resources ?? []).reduce(
      (count, { mode, instances }) => count + (mode === 'managed' ? (instances?.length ?? 0) : 0),
      0,
    );
    return { kind: 'found', outputs: readOutputs(state.outputs ?? {}, text), serial, lineage, resourceCount };
  } catch {
    // The parser's message would quote the state, which holds secrets.
    return doubt('The state is not well formed.');
  }
}

export function doubt(reason: string): DoubtfulState {
  return { kind: 'doubt', reason };
}

function readOutputs(json: unknown, text: string): ReadonlyMap<string, Value> {
  // JSON.parse is much faster on a large state, but it rounds numbers.
  const entries = entriesOf(holdsNumber(json) ? entriesOf(fromJson(text)).get('outputs')! : fromPlain(json));
  const outputs = new Map([...entries].map(([name, entry]) => [name, fromTypedJson(entry)]));
  for (const value of outputs.values()) registerSensitive(value);
  return outputs;
}

function entriesOf(value: Value): ReadonlyMap<string, Value> {
  if (!isMapping(value)) throw new TypeError('not an object');
  return value.entries;
}

function holdsNumber(json: unknown): boolean {
  return typeof json === 'number' || (typeof json === 'object' && json !== null && Object.values(json).some(holdsNumber));
}
