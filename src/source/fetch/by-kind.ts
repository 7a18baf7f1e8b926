import { TfoError } from '../../host/errors.js';
import type { SourceAddress } from '../address.js';
import type { FetchContext, Fetched } from './context.js';

export async function fetchByKind(address: SourceAddress, context: FetchContext): Promise<Fetched> {
  switch (address.kind) {
    case 'git':
      return (await import('./git.js')).fetchGit(address, context);
    case 'local':
      throw new TfoError(`the folder ${address.location} does not exist.`);
    default:
      throw new TfoError('tfo does not fetch this kind of source.');
  }
}
