// A lock is a folder. Each contender puts a claim file there and holds the lock if it then finds no other.
// No claim's name is ever used twice, so removing a dead one can't remove a live one.
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from './errors.js';
import { isAbsentError } from './files.js';
import { isRunning, machineId, processId } from './process-identity.js';

export interface LockOptions {
  /** Called once, if the lock is held by another process. */
  readonly onWait?: ((holderPid: number) => void) | undefined;
  /** Ends the wait by throwing the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Tokens of holders that are waiting for this process, such as the tfo whose hook started it. They don't block. */
  readonly inherited?: readonly string[] | undefined;
  /** For a lock that is taken often: making and removing its folder costs more than the rest. */
  readonly keepFolder?: boolean | undefined;
}

export interface Lock {
  readonly token: string;
  /** The lock stays held while this process lives, even if the holder is killed. */
  addChild(pid: number): void;
  release(): void;
}

const heartbeatMs = 10_000;
// Processes of another machine or container can't be seen, so their claims live by the heartbeat.
const silenceMs = 60_000;
const claimName = /^v1_([^_]+)_([^_]+)_[^_]+$/;

/** Waits for the lock at `path`, a folder that is created with its parents and removed on release. Not re-entrant. */
export async function acquireLock(path: string, options: LockOptions = {}): Promise<Lock> {
  const token = `v1_${machineId()}_${processId(process.pid)}_${Math.random().toString(36).slice(2)}`;
  const claim = join(path, token);
  const rivals = (): string[] => listClaims(path).filter((name) => name !== token && !options.inherited?.includes(name) && survives(path, name));
  let told = false;
  for (let pause = 4; ; pause = Math.min(pause * 2, 100)) {
    options.signal?.throwIfAborted();
    if (pause === 4 || rivals().length === 0) {
      placeClaim(path, claim);
      if (rivals().length === 0) return hold(path, token, options.keepFolder ?? false);
      rmSync(claim, { force: true });
    } else if (!told) {
      const pid = Number.parseInt(claimName.exec(rivals()[0] ?? '')?.[2] ?? '');
      told = !Number.isNaN(pid) && pid !== process.pid;
      if (told) options.onWait?.(pid);
    }
    await new Promise((resolve) => setTimeout(resolve, pause * (0.5 + Math.random())));
  }
}

/** Whether a live process holds the lock. */
export function isLocked(path: string): boolean {
  return listClaims(path).some((name) => survives(path, name));
}

function hold(path: string, token: string, keepFolder: boolean): Lock {
  const claim = join(path, token);
  const heartbeat = setInterval(() => attempt(() => utimesSync(claim, new Date(), new Date())), heartbeatMs).unref();
  let held = true;
  return {
    token,
    addChild: (pid) => void (held && attempt(() => appendFileSync(claim, `${processId(pid)}\n`))),
    release() {
      held = false;
      clearInterval(heartbeat);
      rmSync(claim, { force: true });
      if (!keepFolder) attempt(() => rmdirSync(path));
    },
  };
}

function placeClaim(path: string, claim: string, tries = 20): void {
  try {
    mkdirSync(path, { recursive: true });
    writeFileSync(claim, '');
  } catch (error) {
    // The last holder may have removed the folder in between.
    if (errorCode(error) !== 'ENOENT' || tries === 1) throw error;
    placeClaim(path, claim, tries - 1);
  }
}

function listClaims(path: string): string[] {
  try {
    return readdirSync(path).filter((name) => claimName.test(name));
  } catch (error) {
    if (isAbsentError(error)) return [];
    throw error;
  }
}

/** Removes the claim if all its processes are gone. */
function survives(path: string, name: string): boolean {
  const [, machine, holder] = claimName.exec(name)!;
  const claim = join(path, name);
  try {
    const alive =
      machine === machineId()
        ? isRunning(holder!) || readFileSync(claim, 'utf8').split('\n').some(isRunning)
        : Date.now() - statSync(claim).mtimeMs < silenceMs;
    if (!alive) rmSync(claim, { force: true });
    return alive;
  } catch (error) {
    if (isAbsentError(error)) return false;
    throw error;
  }
}

/** For upkeep whose failure must not stop the work that the lock guards. */
function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // The folder was removed, the disk is full, or a waiter has placed its claim.
  }
}
