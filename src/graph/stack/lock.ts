import { join } from 'node:path';
import { errorCode } from '../../host/errors.js';
import { acquireLock } from '../../host/lock.js';
import type { Logger } from '../../host/logger.js';

export const stackLockName = '.tfo-stack.lock';

/** Lets one process at a time change what a stack generates. `write` is synchronous, so no command of the user's can wait for the lock. */
export async function withStackLock<Result>(stackDir: string, logger: Logger, write: () => Result): Promise<Result> {
  const onWait = (pid: number): void => logger.info(`Waiting for another tfo (process ${pid}) to finish with the stack in ${stackDir}`);
  const lock = await acquireLock(join(stackDir, stackLockName), { onWait }).catch((error: unknown) => {
    // A stack that is up to date needs no writing, and may lie in a read-only checkout.
    if (!['EACCES', 'EROFS', 'EPERM'].includes(errorCode(error) ?? '')) throw error;
  });
  try {
    return write();
  } finally {
    lock?.release();
  }
}
