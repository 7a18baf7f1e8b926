import { readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { stackFolderName } from '../../config/stack/names.js';
import { fileFilter } from '../../graph/filter/plain-filter.js';
import { entriesOf } from '../../graph/walk.js';
import { formatHcl } from '../../hcl/write/format.js';
import { unifiedDiff } from '../../host/diff.js';
import { errorCode, errorMessage, TfoError } from '../../host/errors.js';
import { isDirectory, isFile, writeFileAtomic } from '../../host/files.js';
import { relativePosix } from '../../host/paths.js';
import { decodeText } from '../../host/text.js';
import { cacheFolderName } from '../../source/layout.js';
import { defineCommand, type Invocation } from '../command.js';
import { formatFlags } from '../flags/language.js';

type FormatInvocation = Invocation<typeof formatFlags>;

const skippedFolders = ['.git', '.boilerplate', cacheFolderName, stackFolderName];

export const command = defineCommand({
  usage: '[FILE|DIR...]',
  examples: [
    ['tfo hcl fmt', 'Format every .hcl file in and below this folder'],
    ['tfo hcl fmt --check --diff', 'Change nothing; show what would change, and fail if anything would'],
  ],
  flags: formatFlags,
  async run(invocation) {
    const { flags, args, rest, workingDir, log } = invocation;
    const named = [...(flags.file ? [flags.file] : []), ...args, ...rest];
    if (flags.stdin) {
      if (named.length > 0) throw new TfoError('--stdin formats standard input, so no file can be named with it.');
      return formatStandardInput(invocation);
    }
    let failed = false;
    for (const path of (named.length > 0 ? named : ['.']).flatMap((name) => filesAt(resolve(workingDir, name), invocation))) {
      try {
        await formatFile(path, invocation);
      } catch (error) {
        if (!(error instanceof TfoError) && !errorCode(error)) throw error;
        log.error(errorMessage(error));
        failed = true;
      }
    }
    return failed ? 1 : 0;
  },
});

async function formatStandardInput(invocation: FormatInvocation): Promise<number> {
  const { check, diff } = invocation.flags;
  const text = decodeText(await buffer(process.stdin), 'stdin');
  const formatted = formatHcl(text, 'stdin');
  if (!check && !diff) invocation.print(formatted);
  else if (diff && formatted !== text) invocation.print(await unifiedDiff('stdin', text, formatted));
  return check && formatted !== text ? 1 : 0;
}

async function formatFile(path: string, invocation: FormatInvocation): Promise<void> {
  const { flags, workingDir, log } = invocation;
  const name = relativePosix(workingDir, path);
  const bytes = readFileSync(path);
  const text = decodeText(bytes, name);
  const formatted = formatHcl(text, name);
  if (bytes.equals(Buffer.from(formatted))) return;
  if (flags.diff && formatted !== text) invocation.print(await unifiedDiff(name, text, formatted));
  if (flags.check) throw new TfoError(`${name} needs formatting${formatted === text ? ': it is not plain UTF-8 without a byte-order mark' : ''}.`);
  // A link stays a link.
  writeFileAtomic(realpathSync(path), formatted);
  log.info(`Formatted ${name}`);
}

function filesAt(root: string, { flags, workingDir, log }: FormatInvocation): string[] {
  if (isFile(root)) return [root];
  if (!isDirectory(root)) throw new TfoError(`There is no file or folder ${root}.`);
  const skipped = new Set([...skippedFolders, ...flags['exclude-dir'].flatMap((name) => [name, resolve(workingDir, name)])]);
  const walk = (dir: string): string[] =>
    entriesOf(dir, log).flatMap((entry) => {
      const path = join(dir, entry.name);
      if (skipped.has(entry.name) || skipped.has(path)) return [];
      return entry.isDirectory() ? walk(path) : entry.name.endsWith('.hcl') && isFile(path) ? [path] : [];
    });
  const filtersFile = flags['no-filters-file'] ? false : flags['filters-file'];
  return walk(root).filter(fileFilter(workingDir, { filters: flags.filter, filtersFile, filterAffected: flags['filter-affected'] })).sort();
}
