import { basename } from 'node:path';
import type { ConfigLoader } from '../config/index.js';
import { listEntries, type Entry, type ListRequest } from '../graph/listing/list-entries.js';
import { unitFileName } from '../graph/walk.js';
import { TfoError } from '../host/errors.js';
import type { Invocation } from './command.js';
import type { listingFlags } from './flags/listing.js';
import { selectionOptionsOf } from './selection-options.js';

/** The units and stacks that a listing command shows. The config loader is loaded only if a config has to be read. */
export function entriesFor(invocation: Invocation<typeof listingFlags>, request: Pick<ListRequest, 'details' | 'reading' | 'dag'>): Promise<Entry[]> {
  const { flags, workingDir, env, log, name, args } = invocation;
  if (args.length > 0) throw new TfoError(`${name} takes no arguments, but got "${args[0]}". Narrow it with --filter or --working-dir.`);
  const command = flags['queue-construct-as'];
  const given = selectionOptionsOf(invocation);
  const options = { ...given, external: given.external ?? (flags.external || undefined) };
  let loading: Promise<ConfigLoader> | undefined;
  const loader = (): Promise<ConfigLoader> =>
    (loading ??= import('./loader.js').then(({ loaderFor }) => loaderFor(invocation, { command: command?.split(' ', 1)[0], shapesOnly: !request.reading })));
  const configNames = [flags.config ? basename(flags.config) : unitFileName];
  const scope = { workingDir, env, log, loader, configNames, noHidden: flags['no-hidden'], followLinks: options.followLinks };
  return listEntries(scope, { ...request, options, command });
}
