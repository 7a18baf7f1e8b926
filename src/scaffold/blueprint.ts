// From what the user named to what is rendered.
import { resolve } from 'node:path';
import { TfoError } from '../host/errors.js';
import type { CatalogBlock } from './catalog/block.js';
import { copierFileIn, fetchOrigin, originOf } from './fetch.js';
import type { Blueprint } from './job.js';
import { ownTemplateOf } from './module/unit.js';
import type { Session } from './session.js';

export interface Wish {
  /** A module, unit, stack or template. */
  readonly source?: string | undefined;
  /** A module's template; after a Copier template, the output folder, as on Copier's command line. */
  readonly second?: string | undefined;
  /** A template, whatever its folder looks like. */
  readonly templateUrl?: string | undefined;
  readonly ref?: string | undefined;
  readonly catalog?: CatalogBlock | undefined;
}

export async function fetchBlueprint(
  { source, second, templateUrl, ref, catalog }: Wish,
  session: Session,
): Promise<Blueprint & { readonly root?: string }> {
  const origin = originOf(source ?? templateUrl!, session.workingDir, session);
  const first = await fetchOrigin({ ...origin, ref: ref ?? origin.ref }, session, source === undefined ? 'branch' : 'release');
  if (source === undefined) return { template: first };
  if (copierFileIn(first.dir)) {
    if (templateUrl) throw new TfoError(`${first.address.display} is a template itself, so it takes no --template-url.`);
    return second === undefined ? { template: first } : { template: first, root: resolve(session.workingDir, second) };
  }
  const named = second ?? templateUrl;
  const usual = ownTemplateOf(first.dir) ? undefined : catalog?.defaultTemplate;
  const template = named ? originOf(named, session.workingDir, session) : usual && originOf(usual, catalog!.dir, session);
  return { module: first, template: template ? await fetchOrigin(template, session, 'release') : undefined };
}
