// The environment, paths and host names.
import { execFileSync } from 'node:child_process';
import { isAbsolute, posix, sep } from 'node:path';
import { baseName, cleanPath, dirName } from '../../hcl/functions/go/filepath.js';
import type { Environment } from '../../host/environment.js';
import { fn, type TemplateFunctions } from '../function.js';
import { spend } from '../limits.js';
import { slowSteps } from './crypto.js';

export function systemFunctions(env: Environment): TemplateFunctions {
  const lookUp = (name: string): string => (Object.hasOwn(env, name) && env[name]) || '';
  return {
    env: fn(['string'], lookUp),
    expandenv: fn(['string'], (text) =>
      text.replace(/\$(?:\{([^{}]*)\}|([*#$@!?\d-]|\w+))/g, (_, braced?: string, bare?: string) => lookUp(braced ?? bare!)),
    ),
    getHostByName: fn(['string'], addressOf),
    base: fn(['string'], (path) => (path === '' ? '.' : posix.basename(path) || '/')),
    dir: fn(['string'], (path) => cleanSlashed(path.slice(0, path.lastIndexOf('/') + 1))),
    clean: fn(['string'], cleanSlashed),
    ext: fn(['string'], (path) => extensionOf(path, '/')),
    isAbs: fn(['string'], (path) => path.startsWith('/')),
    osBase: fn(['string'], baseName),
    osDir: fn(['string'], dirName),
    osClean: fn(['string'], cleanPath),
    osExt: fn(['string'], (path) => extensionOf(extensionOf(path, '/'), sep)),
    osIsAbs: fn(['string'], (path) => isAbsolute(path)),
  };
}

function cleanSlashed(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, '');
}

function extensionOf(path: string, separator: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf(separator) ? path.slice(dot) : '';
}

// Node resolves names only asynchronously, and templates are synchronous.
function addressOf(host: string): string {
  spend(slowSteps);
  const script = 'require("dns").lookup(process.argv[1], (error, address) => process.stdout.write(address ?? ""))';
  const address = execFileSync(process.execPath, ['-e', script, '--', host], { encoding: 'utf8' });
  if (address === '') throw new Error(`no address found for "${host}"`);
  return address;
}
