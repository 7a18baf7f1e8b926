// TF writes its files over the old ones, so a disk that fills at that moment leaves half a file.
import { renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { workspaceOf } from '../../backend/index.js';
import { savedBackend } from '../../engine/init-needs.js';
import { freeBytes } from '../../host/disk-space.js';
import type { Environment } from '../../host/environment.js';
import { readIfExists, statIfExists } from '../../host/files.js';
import type { ActiveUnit } from './active-unit.js';
import { Refusal } from './error-rules.js';

const roomToGrow = 4_000_000;

/** Call it before a command that changes state. */
export function checkRoomForState(unit: ActiveUnit, env: Environment): void {
  const path = localStateOf(unit, env);
  if (path === undefined) return;
  // TF writes the state and its backup.
  const [needed, free] = [roomToGrow + 2 * (statIfExists(path)?.size ?? 0), freeBytes(path)];
  if (free >= needed) return;
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  throw new Refusal(`The disk has ${megabytes(free)} left, and TF needs ${megabytes(needed)} to write ${path} safely. Free some space and run again.`);
}

/** TF cannot initialise past half of one of its own notes. Without them it starts as in a fresh checkout. */
export function setAsideDamagedNotes({ dataDir, log }: ActiveUnit): void {
  for (const path of [join(dataDir, 'terraform.tfstate'), join(dataDir, 'modules', 'modules.json')]) {
    const content = readIfExists(path);
    if (!content || isJson(content)) continue;
    renameSync(path, `${path}.backup`);
    log.warn(`An earlier init left ${path} incomplete, so it is made again.`);
  }
}

export function pointOutErroredState({ workingDir, log }: ActiveUnit): void {
  const path = join(workingDir, 'errored.tfstate');
  const content = readIfExists(path);
  if (!content) return;
  const advice = isJson(content)
    ? 'Before you apply again, run: tfo state push errored.tfstate'
    : 'That file is incomplete too. Before you apply again, push the state that TF printed when it failed, and remove the file.';
  log.warn(`TF could not save a state and left it in ${path}\n${advice}`);
}

function localStateOf({ dataDir, workingDir }: ActiveUnit, env: Environment): string | undefined {
  const { type = 'local', config } = savedBackend(dataDir) ?? {};
  if (type !== 'local') return undefined;
  const setting = (name: string, standard: string): string => (typeof config?.[name] === 'string' && config[name]) || standard;
  const workspace = workspaceOf({ workingDir, env });
  return workspace === 'default'
    ? resolve(workingDir, setting('path', 'terraform.tfstate'))
    : resolve(workingDir, setting('workspace_dir', 'terraform.tfstate.d'), workspace, 'terraform.tfstate');
}

function isJson(content: Buffer): boolean {
  try {
    JSON.parse(content.toString());
    return true;
  } catch {
    return false;
  }
}
