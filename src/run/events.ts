// What a run tells its listeners. `run/` prints nothing: logs, progress, summaries and reports are all made from these.
import type { Changes } from '../engine/plan-json.js';

export type { Changes, ResourceAction, ResourceChange } from '../engine/plan-json.js';

/** The cause of a unit that a change removed and that the run leaves alone. */
export const removedCause = 'it was removed, and its resources stay until a run with --filter-allow-destroy';

export interface UnitRef {
  /** Absolute. */
  readonly dir: string;
  /** The path from the run's folder, with `/`. */
  readonly name: string;
}

export interface QueuedUnit extends UnitRef {
  /** The names of the run's units that it depends on. */
  readonly dependencies: readonly string[];
}

export type UnitStatus =
  | 'succeeded'
  | 'failed'
  /** A unit that it waits for failed. */
  | 'skipped'
  /** The run stopped before it started: an interrupt, `--fail-fast` or a "no". */
  | 'cancelled'
  /** It cannot be planned before an output exists. No failure. */
  | 'deferred'
  /** Passed over because there was nothing to do: `--skip-unchanged`, `--resume`, or an empty reviewed plan. */
  | 'unchanged'
  /** Left out by a flag, an `exclude` block or `prevent_destroy`. */
  | 'excluded';

/** Where a dependency's output came from. `stale` is the state's value standing in for one that is about to change. */
export type BasisKind = 'state' | 'planned' | 'unknown' | 'stale' | 'mock';

export interface Basis {
  readonly kind: BasisKind;
  /** As the unit spells it: `dependency.vpc.outputs.id`. Never the value. */
  readonly output: string;
}

export interface UnitResult {
  readonly unit: UnitRef;
  readonly status: UnitStatus;
  /** Milliseconds since the epoch; equal for a unit that did not run. */
  readonly startedAt: number;
  readonly endedAt: number;
  readonly exitCode: number;
  /** One line: the cause of a failure, or why the unit did not run. */
  readonly cause?: string;
  /** The same for programs, in the words of Terragrunt's reports where it has them. */
  readonly reason?: 'run error' | 'ancestor error' | 'retry succeeded' | 'error ignored' | 'exclude block' | 'excluded by flag' | 'prevent destroy';
  /** What `reason` points to: the failed unit, or the `retry` or `ignore` block. */
  readonly culprit?: string;
  /** What was planned or applied; absent for other commands. */
  readonly changes?: Changes;
  readonly basis?: readonly Basis[];
}

export interface RunStart {
  readonly type: 'run-start';
  readonly workingDir: string;
  /** The TF command or task, and its arguments. */
  readonly command: string;
  readonly args: readonly string[];
  /** One unit run in its own folder: its output is shown as TF wrote it, prompts included, with no progress or summary. */
  readonly single: boolean;
  /** In an order that they may run in. */
  readonly units: readonly QueuedUnit[];
}

export interface OutputEvent {
  readonly type: 'output';
  readonly unit: UnitRef;
  readonly stream: 'stdout' | 'stderr';
  /** Any part of the stream: it may end within a line or a character. Not redacted. */
  readonly chunk: Buffer;
  /** The program that wrote it, and its arguments. */
  readonly program: string;
  readonly args: readonly string[];
  /**
   * - `command`: the run's TF command or task.
   * - `result`: data that the user asked for (`output -json`). It goes to standard output untouched, never mixed with another unit's.
   * - `hook`: a user's hook.
   * - `aside`: automatic init and the like. None of it goes to standard output.
   */
  readonly role: 'command' | 'result' | 'hook' | 'aside';
}

export type RunEvent =
  | RunStart
  | { readonly type: 'unit-start'; readonly unit: UnitRef }
  | OutputEvent
  /** Also sent, without a `unit-start`, for units that did not run, excluded ones among them. */
  | { readonly type: 'unit-end'; readonly result: UnitResult }
  /** While paused the user is being asked something: nothing else may be drawn or written to the terminal. */
  | { readonly type: 'pause' | 'resume' }
  /** A reviewed apply has two runs, plan and then apply. Report files describe the last one. */
  | { readonly type: 'run-end'; readonly results: readonly UnitResult[]; readonly interrupted: boolean };

/** A promise holds the run back until it settles, which is how a slow reader slows TF instead of filling memory. */
export type RunListener = (event: RunEvent) => void | Promise<void>;
