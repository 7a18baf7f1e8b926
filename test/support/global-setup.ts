import { execFileSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { installOpenTofu } from '../../src/engine/install.js';
import { silentLogger } from '../../src/host/logger.js';
import { findTf } from './tf.js';

export default async function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  // The developer's own TF settings must not reach the tests.
  delete process.env.TF_CLI_CONFIG_FILE;
  if (findTf()) return;
  const binary = await installOpenTofu({ env: process.env, dir: process.cwd(), logger: { ...silentLogger, info: console.log } });
  // The workers start later and inherit this.
  process.env.PATH = `${dirname(binary)}${delimiter}${process.env.PATH}`;
}
