import fs from 'node:fs';
import { join } from 'node:path';
import { silentLogger } from '../../src/host/logger.js';
import { parseSource } from '../../src/source/address.js';
import { createSourceStore, type FetchOptions } from '../../src/source/store.js';
import type { Repo } from '../support/repo.js';

/** One run's store, with what it logs. */
export function newRun(repo: Repo, env = {}, update = false) {
  const [infos, warnings]: string[][] = [[], []];
  const logger = { ...silentLogger, info: (text: string) => infos.push(text), warn: (text: string) => warnings.push(text) };
  const store = createSourceStore({ env: { ...repo.env, ...env }, logger, update });
  const fetch = (source: string, options?: FetchOptions) => store.fetch(parseSource(source, repo.root), options);
  const read = async (source: string, options?: FetchOptions) => fs.readFileSync(join((await fetch(source, options)).dir, 'main.tf'), 'utf8');
  return { store, fetch, read, infos, warnings };
}

/** Commits files to a repository in `folder`, which is created if need be, and returns the commit. */
export function commit(repo: Repo, folder: string, files: Record<string, string>) {
  repo.write(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])));
  if (!repo.exists(`${folder}/.git`)) repo.git(['init', '--quiet', '--initial-branch=main'], folder);
  repo.git(['add', '--all'], folder);
  repo.git(['commit', '--quiet', '--message=change'], folder);
  return repo.git(['rev-parse', 'HEAD'], folder);
}
