import fs from 'node:fs';
import { delimiter, join } from 'node:path';

/** The TF binary that tfo picks from the PATH, if there is one. */
export function findTf() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return (['tofu', 'terraform'] as const).find((name) => folders.some((folder) => fs.existsSync(join(folder, name + suffix))));
}

/** The name of the TF binary that tests run. The global set-up has put OpenTofu on the PATH if there was none. */
export const tf = findTf() ?? 'tofu';
