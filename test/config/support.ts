// Loads configurations from a temporary repository, in this process.
import fs from 'node:fs';
import { join, relative } from 'node:path';
import { createLoader, type EvaluateOptions, type LoaderOptions, type OutputsSource } from '../../src/config/index.js';
import { fromPlain, isMapping, objectValue, toPlain, type Value } from '../../src/hcl/index.js';
import { silentLogger } from '../../src/host/logger.js';
import { createConfigHost } from '../../src/run/config-host.js';
import { makeTempDir, writeFiles, type Files } from '../support/repo.js';

export function project(files: Files, options: Partial<LoaderOptions> = {}) {
  const root = makeTempDir();
  fs.mkdirSync(join(root, '.git'));
  writeFiles(root, files);
  const loader = createLoader({ env: { PATH: process.env.PATH }, logger: silentLogger, host: createConfigHost(silentLogger), command: 'plan', ...options });
  const config = (unit = 'app') => join(root, unit, 'terragrunt.hcl');
  const resolve = (unit = 'app', more?: EvaluateOptions) => loader.resolve(config(unit), more);
  return {
    root, loader, config, resolve,
    inputs: async (unit = 'app', more?: EvaluateOptions) => plain((await resolve(unit, more)).inputs),
    name: (path: string) => relative(root, path).replaceAll('\\', '/'),
    read: (name: string) => fs.readFileSync(join(root, name), 'utf8'),
    write: (more: Files) => writeFiles(root, more),
  };
}

export function plain(entries: ReadonlyMap<string, Value>) {
  return toPlain(objectValue([...entries])) as Record<string, unknown>;
}

export function values(data: object): ReadonlyMap<string, Value> {
  const value = fromPlain(data);
  return isMapping(value) ? value.entries : new Map();
}

/** Outputs by the dependency's label. One that is not listed has no state. */
export function states(byLabel: Record<string, object | Map<string, Value>>): OutputsSource {
  return async ({ label }) => {
    const outputs = byLabel[label!];
    return outputs instanceof Map ? outputs : outputs && values(outputs);
  };
}

export function include(label: string, path: string, more = '') {
  return `include "${label}" {\n  path = ${path.includes('(') ? path : `"${path}"`}\n  ${more}\n}\n`;
}

export function dependency(label: string, more = '') {
  return `dependency "${label}" {\n  config_path = "../${label}"\n  ${more}\n}\n`;
}
