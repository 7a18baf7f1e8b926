// The few settings that tfo needs from TF's CLI configuration. It is written in HCL 1, so it is searched, not parsed.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { homeDir, type Environment } from '../host/environment.js';
import { isDirectory, isFile } from '../host/files.js';
import { readTextFile } from '../host/text.js';

export interface CliConfig {
  /** The user has a plugin cache of their own. */
  readonly hasPluginCache: boolean;
  /** The text that says where providers come from; "" for the public registries. */
  readonly installation: string;
  token(host: string): string | undefined;
  /** A `host` block's address for a service such as "modules.v1". */
  service(host: string, name: string): string | undefined;
}

const stringOrComment = /"(?:[^"\\\n]|\\.)*"|#.*|\/\/.*|\/\*[^]*?\*\//g;

export function readCliConfig(env: Environment): CliConfig {
  const text = configFiles(env)
    .map((file) => readTextFile(file).replace(stringOrComment, (part) => (part.startsWith('"') ? part : ' ')))
    .join('\n');
  const setting = (block: string, host: string, name: string): string | undefined => {
    const body = blocksOf(text, block).map((found) => blocksOf(found, host)[0]).find(Boolean);
    return new RegExp(`"?\\b${escapeDots(name)}"?\\s*[=:]\\s*"([^"]*)"`).exec(body ?? '')?.[1];
  };
  return {
    hasPluginCache: Boolean(env['TF_PLUGIN_CACHE_DIR']) || /\bplugin_cache_dir"?\s*[=:]\s*"[^"]/.test(text),
    installation: blocksOf(text, 'provider_installation').join('').replace(/\s+/g, ' '),
    token: (host) => tokenFromVariables(env, host) ?? setting('credentials', host, 'token'),
    service: (host, name) => setting('host', host, name),
  };
}

function configFiles(env: Environment): string[] {
  const chosen = env['TF_CLI_CONFIG_FILE'] || env['TERRAFORM_CONFIG'];
  if (chosen) return [chosen].filter(isFile);
  const appData = process.platform === 'win32' ? env['APPDATA'] : undefined;
  const main = appData ? ['tofu.rc', 'terraform.rc'].map((name) => join(appData, name)) : ['.tofurc', '.terraformrc'].map((name) => join(homeDir(env), name));
  const folders = [appData ? join(appData, 'terraform.d') : join(homeDir(env), '.terraform.d')];
  if (env['XDG_CONFIG_HOME']) folders.push(join(env['XDG_CONFIG_HOME'], 'opentofu'));
  const more = folders.filter(isDirectory).flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  return [...main, ...more.filter((file) => /(\.tfrc|\.tfrc\.json|tofurc)$/.test(file))].filter(isFile);
}

/** In a variable's name, "_" stands for a dot and "__" for a hyphen. */
function tokenFromVariables(env: Environment, host: string): string | undefined {
  const spells = (name: string): boolean => name.slice('TF_TOKEN_'.length).replaceAll('__', '-').replaceAll('_', '.').toLowerCase() === host.toLowerCase();
  return Object.entries(env).find(([name, value]) => name.startsWith('TF_TOKEN_') && value && spells(name))?.[1];
}

/** What follows each mention of `name` that opens a block, up to its closing brace; in HCL or JSON. */
function blocksOf(text: string, name: string): string[] {
  return [...text.matchAll(new RegExp(`(?:^|[\\s"{,])${escapeDots(name)}"?(?=\\s*(?:[=:]\\s*|"[^"]*"\\s*)?\\{)`, 'gi'))].map((match) => {
    const rest = text.slice(match.index + match[0].length);
    let depth = 0;
    for (const part of rest.matchAll(/"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
      if (part[0] === '{') depth++;
      if (part[0] === '}' && --depth === 0) return rest.slice(0, part.index + 1);
    }
    return rest;
  });
}

function escapeDots(text: string): string {
  return text.replace(/[^\w-]/g, '\\$&');
}
