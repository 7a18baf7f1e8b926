import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { minimatch } from 'minimatch';
import { TfoError } from '../../host/errors.js';
import { isDirectory } from '../../host/files.js';
import { parseSource } from '../address.js';
import type { FetchContext } from './context.js';

/** Fetches the address that a server at `from` has named, as in `X-Terraform-Get`, and returns the module's folder. */
export async function followPointer(pointer: string, from: string, context: FetchContext): Promise<string> {
  const address = parseSource(/^\.{0,2}\//.test(pointer) ? new URL(pointer, from).href : pointer, '/');
  if (address.kind === 'local') throw new TfoError(`the server points at "${address.display}", a path on this machine.`);
  let folder = (await context.fetch(address)).root;
  // Archives of a whole repository have one top folder with a changing name, which the server writes as "*".
  for (const part of address.subdir.split('/').filter(Boolean)) {
    const matches = readdirSync(folder).filter((name) => (name === part || minimatch(name, part)) && isDirectory(join(folder, name)));
    if (matches.length !== 1) throw new TfoError(`${address.display} has ${matches.length} folders that match "${part}".`);
    folder = join(folder, matches[0]!);
  }
  return folder;
}
