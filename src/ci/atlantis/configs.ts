// Finds the config files that may become projects.
import { dirname, join, parse } from 'node:path';
import { minimatch } from 'minimatch';
import { unitFileName, entriesOf, walkConfigs } from '../../graph/walk.js';
import { bodyContent, parseFile } from '../../hcl/index.js';
import { isBareUnit } from '../../host/bare-units.js';
import { isDirectory, isFile } from '../../host/files.js';
import type { Logger } from '../../host/logger.js';
import { readTextFile } from '../../host/text.js';
import type { AtlantisOptions } from './options.js';

const configNames = [`${unitFileName}.json`, unitFileName, 'root.hcl'];

/** In the order of a walk that takes a folder's entries alphabetically, which decides the order of `when_modified`. */
export function configsBelow(dir: string, log: Logger, names: readonly string[] = configNames): string[] {
  const units = walkConfigs(dir, { configNames: names, log }).filter(({ type }) => type === 'unit');
  const keyed = units.map((unit) => ({ key: unit.dir.replace(/[\\/]/g, '\0'), path: unit.configPath }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ path }) => path);
}

export function filteredConfigs({ root, filters, log }: AtlantisOptions): string[] {
  const dirs = filters.length === 0 ? [root] : filters.flatMap(expand).map((path) => (isFile(path) ? dirname(path) : path));
  return [...new Set(dirs.flatMap((dir) => configsBelow(dir, log)))];
}

/** A parent includes nothing and names no source. The syntax alone decides, since a parent often cannot be evaluated by itself. */
export function isParentConfig(path: string): boolean {
  if (isBareUnit(dirname(path))) return false;
  const { blocks } = bodyContent(parseFile(readTextFile(path), path), { partial: true, blocks: { include: 'optional', terraform: 0 } });
  return !blocks.some(({ type, body }) => type === 'include' || bodyContent(body, { partial: true, attributes: ['source'] }).attributes.has('source'));
}

function expand(glob: string): string[] {
  const { root } = parse(glob);
  let paths = [root];
  for (const part of glob.slice(root.length).split(/[\\/]/)) {
    paths = paths.flatMap((dir) => {
      if (isDirectory(join(dir, part))) return [join(dir, part)];
      return entriesOf(dir).flatMap(({ name }) => (minimatch(name, part, { dot: true, nonegate: true, nocomment: true }) ? [join(dir, name)] : []));
    });
  }
  return paths;
}
