// A tf-tasks project has no config files: each root module in tf/units is a unit.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDirectory, isFile } from './files.js';

/** Whether the folder is such a unit, whose config is then an empty one. Costs nothing for other paths. */
export function isBareUnit(dir: string): boolean {
  if (!/[\\/]tf[\\/]units[\\/][^\\/]+$/.test(dir) || basename(dir) === 'template') return false;
  if (!isDirectory(join(dirname(dirname(dir)), 'contexts')) || !isDirectory(dir)) return false;
  const paths = readdirSync(dir).filter((name) => /\.(tf|tofu)$/.test(name)).map((name) => join(dir, name));
  return paths.some((path) => isFile(path) && readFileSync(path).includes('"tft_unit_name"'));
}
