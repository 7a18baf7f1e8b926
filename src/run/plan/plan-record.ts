// What a saved plan assumed. It lies beside the plan, and inside it too, so that it follows a plan that travels alone.
import { createHash, randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeOutput, type UnitConfig } from '../../config/index.js';
import { argumentsFromEnvironment, flagValues } from '../../engine/arguments.js';
import { withoutSecrets, type Changes } from '../../engine/plan-json.js';
import { containsUnknown, toJson } from '../../hcl/index.js';
import type { Environment } from '../../host/environment.js';
import { TfoError } from '../../host/errors.js';
import { isFile, readIfExists, statIfExists, writeFileAtomic } from '../../host/files.js';
import type { Basis } from '../events.js';
import type { Session } from '../session.js';
import { digestOf } from '../unit/record.js';

export interface PlanRecord {
  readonly version: 1;
  /** The arguments that it was planned with, for `--replan`. */
  readonly args: readonly string[];
  /** The context and edition, in words. TF applies a plan to the state that it was made for, whichever is chosen then. */
  readonly instance?: string | undefined;
  readonly salt: string;
  /** Each dependency output that the unit used, with a salted digest of its value if that was known. */
  readonly assumed: readonly (Basis & { readonly digest?: string | undefined })[];
  readonly changes?: Changes | undefined;
  /** Set when there is no plan file: why the unit was deferred, or that it was passed over as unchanged. */
  readonly deferred?: string | undefined;
  readonly unchanged?: boolean | undefined;
  /** The SHA-256 of the plan file that it describes. */
  readonly plan?: string | undefined;
}

const commentTag = 'tfo-plan-record:';
const zipEnd = { signature: 0x06054b50, length: 22, longestComment: 0xffff };

export function recordOf(session: Session, config: UnitConfig, basis: readonly Basis[], args: readonly string[]): PlanRecord {
  const salt = randomUUID();
  const digests = digestsOf(config, salt);
  return { version: 1, args, instance: describeInstance(session), salt, assumed: basis.map((entry) => ({ ...entry, digest: digests.get(entry.output) })) };
}

/** Undefined without `--context` and `--edition`. */
export function describeInstance({ instance }: Session): string | undefined {
  return instance.isPlain ? undefined : `${instance.context === undefined ? '' : `context "${instance.context}", `}edition "${instance.edition}"`;
}

/** Why the plan may not be applied whatever the state says; undefined if it may. */
export function whyProvisional({ assumed, deferred }: PlanRecord): string | undefined {
  if (deferred !== undefined) return `it was not made, because the unit ${deferred}`;
  const phrases = { mock: 'a mock for', unknown: 'no value yet for', stale: 'the old value of' };
  const faults = Object.entries(phrases).flatMap(([kind, phrase]) => {
    const outputs = assumed.filter((entry) => entry.kind === kind).map(({ output }) => output);
    return outputs.length > 0 ? [`${phrase} ${outputs.join(', ')}`] : [];
  });
  return faults.length > 0 ? `it was made with ${faults.join(' and ')}` : undefined;
}

/** Compares what the plan assumed with a config that was evaluated from today's states. */
export function whyOutdated({ assumed, salt }: PlanRecord, config: UnitConfig): string | undefined {
  const now = digestsOf(config, salt);
  const then = new Map(assumed.map(({ output, digest }) => [output, digest]));
  const mocked = new Set(config.usedOutputs.filter((used) => used.mocked).map(describeOutput));
  const differing = [...new Set([...then.keys(), ...now.keys()])].filter((output) => mocked.has(output) || then.get(output) !== now.get(output));
  return differing.length > 0 ? `it assumed another value of ${differing.join(', ')} than the one in state` : undefined;
}

export function writePlanRecord(planFile: string, record: PlanRecord): void {
  let plan = readIfExists(planFile);
  if (plan) {
    // A plan is a zip file, and TF ignores a zip file's comment.
    const comment = Buffer.from(commentTag + JSON.stringify({ ...record, changes: undefined }));
    const end = plan.length - zipEnd.length;
    if (end >= 0 && plan.readUInt32LE(end) === zipEnd.signature && comment.length <= zipEnd.longestComment) {
      plan.writeUInt16LE(comment.length, plan.length - 2);
      plan = Buffer.concat([plan, comment]);
      writeFileAtomic(planFile, plan, 0o600);
    }
  }
  writeFileAtomic(recordPath(planFile), `${JSON.stringify({ ...record, changes: record.changes && withoutSecrets(record.changes), plan: plan && sha256(plan) }, null, 2)}\n`, 0o600);
}

/** Undefined if tfo did not make this plan, or if only another plan's record is there. */
export function readPlanRecord(planFile: string): PlanRecord | undefined {
  const plan = readIfExists(planFile);
  const beside = parseRecord(readIfExists(recordPath(planFile))?.toString(), recordPath(planFile));
  if (beside && beside.plan === (plan && sha256(plan))) return beside;
  const tail = plan?.subarray(-zipEnd.longestComment);
  const start = tail?.indexOf(commentTag) ?? -1;
  return start < 0 ? undefined : parseRecord(tail!.toString('utf8', start + commentTag.length), planFile);
}

/** An earlier run's plan must not outlive a run that failed to replace it. */
export function removePlan(planFile: string): void {
  for (const path of [planFile, recordPath(planFile)]) if (isFile(path)) rmSync(path);
}

/** The file that a plan's `-out` names, unless that is a device such as /dev/null. */
export function outFileOf(args: readonly string[], workingDir: string, env: Environment): string | undefined {
  const name = flagValues([...argumentsFromEnvironment('plan', env), ...args], 'out').at(-1);
  const path = name ? resolve(workingDir, name) : undefined;
  return path && statIfExists(path)?.isFile() !== false ? path : undefined;
}

export function recordPath(planFile: string): string {
  return `${planFile}.tfo.json`;
}

function parseRecord(text: string | undefined, path: string): PlanRecord | undefined {
  if (text === undefined) return undefined;
  let record: Partial<Omit<PlanRecord, 'version'> & { version: number }> | null;
  try {
    record = JSON.parse(text) as typeof record;
  } catch {
    return undefined;
  }
  if (typeof record?.version === 'number' && record.version > 1) throw new TfoError(`${path} was written by a newer tfo. Upgrade, or plan again.`);
  return record?.version === 1 && Array.isArray(record.assumed) && Array.isArray(record.args) ? (record as PlanRecord) : undefined;
}

function digestsOf({ usedOutputs }: UnitConfig, salt: string): Map<string, string | undefined> {
  return new Map(usedOutputs.map((used) => [describeOutput(used), containsUnknown(used.value) ? undefined : digestOf(salt, toJson(used.value))]));
}

function sha256(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
