import type { ConfigHost } from '../config/index.js';
import type { Logger } from '../host/logger.js';

/** Connects Terragrunt's functions to processes, sops and AWS. */
export function createConfigHost(_logger: Logger): ConfigHost {
  const pending = (): never => {
    throw new Error('The configuration host is not built yet.');
  };
  return { runCommand: pending, decryptSops: pending, awsIdentity: pending };
}
