// What `scaffold`, `scaffold update` and `catalog` share.
import { resolve } from 'node:path';
import type { Interrupts } from '../host/interrupts.js';
import { redact } from '../host/secrets.js';
import { Answers } from '../scaffold/answers.js';
import { fetchBlueprint, type Wish } from '../scaffold/blueprint.js';
import { findCatalog, type CatalogBlock } from '../scaffold/catalog/block.js';
import { scaffold, type Outcome } from '../scaffold/create.js';
import type { Session } from '../scaffold/session.js';
import { createSourceStore } from '../source/store.js';
import { formatValue } from '../template/format.js';
import type { Invocation } from './command.js';
import type { createFlags, renderFlags } from './flags/scaffold.js';
import { ask } from './prompt.js';
import { listenForSignals } from './signals.js';

export function sessionFor({ flags, workingDir, env, log, interactive }: Invocation<typeof renderFlags>, more: Partial<Session> = {}): Session {
  let interrupts: Interrupts | undefined;
  return {
    workingDir,
    env,
    log,
    store: createSourceStore({ env, logger: log }),
    user: interactive ? { ask, say: (text) => void process.stderr.write(`${redact(text).trimEnd()}\n`) } : undefined,
    interrupts: () => (interrupts ??= listenForSignals(log)),
    dryRun: flags['dry-run'],
    trust: flags.trust,
    defaults: flags.defaults,
    noDependencyPrompt: flags['no-dependency-prompt'],
    prereleases: flags.prereleases,
    ...more,
  };
}

export function catalogFor({ flags, env, log }: Invocation<typeof createFlags>, start: string): Promise<CatalogBlock | undefined> {
  return findCatalog(start, flags['root-file-name'], async () => {
    const [{ createLoader }, { createConfigHost }] = await Promise.all([import('../config/index.js'), import('../run/config-host.js')]);
    return createLoader({ env, logger: log, host: createConfigHost(log) });
  });
}

/** Without a source or a template, makes the built-in project. */
export async function create(invocation: Invocation<typeof createFlags>, wish: Wish, base: Session): Promise<void> {
  const { flags, workingDir } = invocation;
  const session = { ...base, overwrite: flags.overwrite ?? flags.force, defaults: flags.defaults ?? flags.force };
  const given = Answers.fromArguments(flags.var, flags['var-file'], workingDir);
  const [texts, values] = [new Map(given.texts), new Map(given.given)];
  let { ref } = flags;
  if (wish.source !== undefined) {
    // Terragrunt takes these as variables. The version is no answer: an update must be free to move it.
    ref ??= texts.get('Ref') ?? (values.has('Ref') ? formatValue(values.get('Ref')!) : undefined);
    for (const map of [texts, values]) map.delete('Ref');
    if (flags['no-include-root'] && !values.has('EnableRootInclude')) values.set('EnableRootInclude', false);
    if (flags['root-file-name'] && !values.has('RootFileName')) values.set('RootFileName', flags['root-file-name']);
  }
  const { root, ...blueprint } =
    (wish.source ?? wish.templateUrl) === undefined ? { root: undefined } : await fetchBlueprint({ ...wish, ref }, session);
  const settings = {
    noHooks: flags['no-hooks'] ?? wish.catalog?.noHooks,
    noShell: flags['no-shell'] ?? wish.catalog?.noShell,
    ...(flags['missing-key-action'] && { missingKey: flags['missing-key-action'] }),
    ...(flags['missing-config-action'] && { missingConfig: flags['missing-config-action'] }),
    answersFile: flags['answers-file'],
    exclude: flags.exclude,
    skip: flags.skip,
  };
  const folder = root ?? resolve(workingDir, flags['output-folder'] ?? '.');
  printOutcome(await scaffold(blueprint, folder, new Answers(texts, values), settings, session), invocation);
}

export function printOutcome({ actions, message }: Outcome, { print, log, flags }: Invocation<typeof renderFlags>): void {
  print(redact(actions.map(({ verb, subject, note }) => `${verb.padEnd(10)}${subject}${note ? ` (${note})` : ''}\n`).join('')));
  if (flags['dry-run']) log.info('This was a dry run: nothing was written or run.');
  else if (message) print(`\n${message}\n`);
}
