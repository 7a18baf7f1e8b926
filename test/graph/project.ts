// Selects units of a temporary repository in this process.
import { onTestFinished } from 'vitest';
import { createLoader } from '../../src/config/index.js';
import { selectUnits, type SelectionRequest } from '../../src/graph/select-units.js';
import type { SelectionOptions } from '../../src/graph/selection.js';
import { silentLogger } from '../../src/host/logger.js';
import { createConfigHost } from '../../src/run/config-host.js';
import { makeRepo, type Files } from '../support/repo.js';

export const needs = (...paths: string[]) => `dependencies {\n  paths = ${JSON.stringify(paths)}\n}\n`;
export const includesRoot = 'include "root" {\n  path = find_in_parent_folders("root.hcl")\n}\n';
export const sourced = (source: string) => `terraform {\n  source = "${source}"\n}\n`;

export function makeProject(files: Files) {
  const repo = makeRepo(files);
  const warnings: string[] = [];
  const log = { ...silentLogger, warn: (message: string) => void warnings.push(message) };
  const newLoader = () => createLoader({ env: repo.env, logger: log, host: createConfigHost(log) });

  async function select(options: SelectionOptions = {}, more: Partial<SelectionRequest> = {}) {
    const selection = await selectUnits({ loader: newLoader(), workingDir: repo.root, env: repo.env, log, command: 'apply', options, ...more });
    onTestFinished(selection.dispose);
    return selection;
  }

  const names = async (options?: SelectionOptions, more?: Partial<SelectionRequest>) => (await select(options, more)).units.map(({ name }) => name).sort();
  const commit = () => [['add', '--all'], ['commit', '--quiet', '--allow-empty', '--message', 'change']].forEach((args) => repo.git(args));
  return { ...repo, warnings, newLoader, select, names, commit };
}

/** Two environments on a shared DNS zone: app needs db, db needs vpc, vpc needs dns. */
export const estate: Files = {
  'global/dns/terragrunt.hcl': sourced('git::https://example.com/acme/dns.git?ref=v1'),
  ...Object.fromEntries(
    ['dev', 'prod'].flatMap((env) => [
      [`${env}/vpc/terragrunt.hcl`, needs('../../global/dns')],
      [`${env}/db/terragrunt.hcl`, needs('../vpc')],
      [`${env}/apps/api/terragrunt.hcl`, 'dependency "db" {\n  config_path = "../../db"\n}\n'],
    ]),
  ),
};
