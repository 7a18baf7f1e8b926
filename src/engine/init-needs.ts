// Everything in a module that `init` acts on. While it stays the same, a second init would do nothing.
import { join, resolve } from 'node:path';
import { sourceText } from '../hcl/index.js';
import { readIfExists, isFile } from '../host/files.js';
import { flagValues } from './arguments.js';
import { attributesOf, providerNames, type TfModule } from './module.js';

export const lockFileName = '.terraform.lock.hcl';

/** `modules` is the root module and then its local modules; `args` are init's. */
export function initNeeds(modules: readonly TfModule[], args: readonly string[]): string[] {
  const root = modules[0]!.dir;
  const files = [lockFileName, ...flagValues(args, 'backend-config')].map((name) => resolve(root, name)).filter((path) => path.length < 1024 && isFile(path));
  return [...modules.flatMap(needsOf), ...args, ...files.map((path) => readIfExists(path)?.toString() ?? '')];
}

/** Whether TF refused a command for want of an init. It does so before it changes anything. */
export function asksForInit(diagnostics: string): boolean {
  return /^Error: (Module not installed|Module (source|version requirements) ha(s|ve) changed|Required plugins are not installed|Inconsistent dependency lock file|Backend initialization required|Missing required provider|Unreadable module directory)/m.test(diagnostics);
}

/** The backend that the last init set up. */
export function savedBackend(dataDir: string): { type?: string; config?: Record<string, unknown> } | undefined {
  try {
    return (JSON.parse(readIfExists(join(dataDir, 'terraform.tfstate'))?.toString() ?? '{}') as { backend?: { type?: string } }).backend;
  } catch {
    return { type: 'unreadable' };
  }
}

function needsOf(module: TfModule): string[] {
  if (!module.complete) return module.files.map(({ text }) => text);
  const calls = module.calls.flatMap(({ name, block }) => {
    const attributes = attributesOf(block.body);
    return [name, ...[attributes.get('source'), attributes.get('version')].map((attribute) => (attribute ? sourceText(attribute) : ''))];
  });
  const settings = module.blocks.flatMap(({ type, body }) => {
    const providerVersion = type === 'provider' ? attributesOf(body).get('version') : undefined;
    return type === 'terraform' ? [sourceText(body)] : providerVersion ? [sourceText(providerVersion)] : [];
  });
  return [...calls, ...settings, ...providerNames(module)];
}
