// Small units for tests that run the real TF binary, and ways to see what a run did.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { makeRepo, type Files, type Repo, type RunOptions } from './repo.js';

/** A unit that runs in its own folder. */
export function unit(name: string, module: string, config = ''): Files {
  return { [`${name}/main.tf`]: module, [`${name}/terragrunt.hcl`]: config };
}

export function dependsOn(name: string, more = '') {
  return `dependency "${name}" {\n  config_path = "../${name}"\n${more}\n}\n`;
}

/** A resource that appends `line` to log.txt beside the unit's folder when it is created, and "un" + `line` when it is destroyed. */
export function logging(line: string, before = 'true') {
  return `resource "terraform_data" "logs" {
  provisioner "local-exec" { command = "${before} && echo ${line} >> ../log.txt" }
  provisioner "local-exec" {
    when    = destroy
    command = "echo un${line} >> ../log.txt"
  }
}
`;
}

export function logLines(repo: Repo) {
  return repo.exists('log.txt') ? repo.read('log.txt').trim().split('\n') : [];
}

export async function outputsOf(repo: Repo, cwd: string, flags: string[] = []) {
  const outputs = JSON.parse((await repo.ok(['output', '-json', ...flags], { cwd })).stdout) as Record<string, { value: unknown }>;
  return Object.fromEntries(Object.entries(outputs).map(([name, { value }]) => [name, value]));
}

export function copyOfFixture(name: string) {
  const repo = makeRepo();
  const source = fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
  fs.cpSync(source, repo.root, { recursive: true, filter: (path) => !/[\\/]\.(terra|state)/.test(path.slice(source.length)) });
  return repo;
}

/** The TF commands that a run started, as "unit command". */
export async function tfCalls(repo: Repo, args: string[], options?: RunOptions) {
  const { stderr } = await repo.ok([...args, '--log-level', 'debug'], options);
  return [...stderr.matchAll(/(?:\[(\S+)\] )?Running \S*(?:terraform|tofu) (?:-chdir=\S+ )?(\S+)/g)].map(([, name, command]) => `${name ?? '.'} ${command}`);
}

export async function until(condition: () => boolean) {
  while (!condition()) await sleep(20);
}
