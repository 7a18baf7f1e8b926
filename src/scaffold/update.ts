import { join } from 'node:path';
import { TfoError } from '../host/errors.js';
import { silentLogger } from '../host/logger.js';
import { maskSource } from '../source/url-text.js';
import { Answers } from './answers.js';
import { recipeOf, type Outcome } from './create.js';
import { checkInside, Journal, readEntry, type Tree } from './entries.js';
import { copierFileIn, fetchOrigin, type Fetched, type Origin, type Preference } from './fetch.js';
import type { Blueprint, Job, Rendered } from './job.js';
import { resolvePath, type Resolution, type Versions } from './merge.js';
import { Output } from './output.js';
import { readCopierAnswers, recordName, recordWith, type Recipe } from './record.js';
import { renderBlueprint } from './render.js';
import type { Session } from './session.js';
import { recallEntry } from './snapshots.js';
import { compareVersions, parseVersion } from './versions.js';

export interface UpdateRequest {
  readonly answers: Answers;
  /** The version to go to; ":current:" keeps it. */
  readonly ref?: string | undefined;
  /** Where the module or template is now, if it has moved. */
  readonly source?: Origin | undefined;
}

const besideSuffix = '.tfo-new';

/** Renders the recorded and the new version, and merges the difference into the folder. */
export async function update(recipe: Recipe, root: string, request: UpdateRequest, session: Session): Promise<Outcome> {
  const blueprint = await nextBlueprint(recipe, request, session);
  const last = recipe.digests ? undefined : await lastBlueprint(recipe, session);
  const { template } = blueprint;
  session.log.info(describeStep(recipe, blueprint));
  const migrations =
    template && copierFileIn(template.dir)
      ? await (await import('./copier/migrations.js')).planMigrations(template, recipe, root, session)
      : undefined;
  const actions = (await migrations?.run('before', recipe.answers)) ?? [];
  // A migration may have rewritten the answers.
  const migrated = recipe.settings.answersFile ? readCopierAnswers(root, recipe.settings.answersFile, session) : undefined;

  const next = await rehearse(blueprint, recipe, root, request.answers.after((migrated ?? recipe).answers), session);
  const quiet: Session = { ...session, defaults: true, noDependencyPrompt: true, log: silentLogger };
  const base =
    last && (await rehearse(last, recipe, root, new Answers(undefined, undefined, new Map([...next.job.answers.secrets, ...recipe.answers])), quiet));
  const changes = await planChanges(next, base?.tree, recipe, root, session);
  for (const [subject, { verb, note, beside }] of changes)
    actions.push({ verb, subject, note: beside ? `the template's version is in ${subject}${besideSuffix}` : note });
  actions.push(...next.job.output.actions.filter(({ verb }) => verb === 'run'));

  if (!session.dryRun) {
    const record = recordWith(
      recipeOf(blueprint, next.job, next.rendered, next.tree),
      recipe,
      root,
      session,
      next.rendered.answersFile !== undefined,
    );
    // From here on a signal lets the writing finish.
    session.interrupts();
    apply(root, [...changes, [recordName, record ? { verb: 'update', entry: record } : { verb: 'remove' }]]);
  }
  actions.push(...((await migrations?.run('after', new Map([...next.job.answers.remembered, ...next.job.answers.secrets]))) ?? []));
  return { actions, message: next.rendered.message };
}

function describeStep(recipe: Recipe, blueprint: Blueprint): string {
  const [from, to] = [recipe.module ?? recipe.template, blueprint.module ?? blueprint.template];
  if (!from || !to) return 'Updating from the built-in project';
  const [old, fresh] = [from, to].map(({ ref, revision }) => [ref, !parseVersion(ref) && revision?.slice(0, 7)].filter(Boolean).join(' '));
  return `Updating from ${maskSource(to.source)}${old === fresh ? fresh && `, still at ${fresh}` : `: ${old || 'no version'} → ${fresh || 'no version'}`}`;
}

async function nextBlueprint({ module, template }: Recipe, request: UpdateRequest, session: Session): Promise<Blueprint> {
  const moved = (origin: Origin): Promise<Fetched> =>
    fetchNext(
      { ...origin, ...(request.source && { source: request.source.source, relative: request.source.relative }) },
      request.ref ?? request.source?.ref,
      session,
      module ? 'release' : 'branch',
    );
  if (!module) return { template: template && (await moved(template)) };
  return {
    module: await moved(module),
    template: template && (await fetchNext(template, request.ref === ':current:' ? request.ref : undefined, session, 'release')),
  };
}

/** A release is followed by the latest one, never by an older one; a branch by its own head. */
async function fetchNext(origin: Origin, wanted: string | undefined, session: Session, preference: Preference): Promise<Fetched> {
  const { ref } = origin;
  const at = (version: string | undefined): Origin => ({ ...origin, ref: version, revision: undefined });
  if (wanted) return fetchOrigin(wanted === ':current:' ? origin : at(wanted), session);
  const current = parseVersion(ref);
  if (ref && !current && !/^[\da-f]{7,}$|-\d+-g[\da-f]+$/.test(ref)) return fetchOrigin(at(ref), session);
  const latest = await fetchOrigin(at(undefined), session, current ? 'tag' : preference);
  const found = parseVersion(latest.ref);
  return current && found && compareVersions(found, current) < 0 ? fetchOrigin(origin, session) : latest;
}

async function lastBlueprint({ module, template }: Recipe, session: Session): Promise<Blueprint | undefined> {
  if (![module, template].some((origin) => origin?.revision)) return undefined;
  return { module: module && (await fetchOrigin(module, session)), template: template && (await fetchOrigin(template, session)) };
}

interface Rehearsal {
  readonly job: Job;
  readonly rendered: Rendered;
  readonly tree: Tree;
}

async function rehearse(blueprint: Blueprint, { settings }: Recipe, root: string, answers: Answers, session: Session): Promise<Rehearsal> {
  const job: Job = { session, settings, answers, output: new Output(root, session, answers, true), operation: 'update' };
  const rendered = await renderBlueprint(blueprint, job);
  return { job, rendered, tree: await job.output.result() };
}

/** Removals come first, to make room, and the answers file last, so that an update that was cut short can be run again. */
async function planChanges(
  { job, rendered, tree }: Rehearsal,
  lastTree: Tree | undefined,
  recipe: Recipe,
  root: string,
  session: Session,
): Promise<[string, Resolution][]> {
  const changes: [string, Resolution][] = [];
  const gone = [...(lastTree ?? recipe.digests ?? new Map<string, string>()).keys()].filter(
    (name) => !tree.has(name) && !rendered.leavesAlone?.(name) && !job.output.lookedFor.has(name),
  );
  const names = [...gone, ...tree.keys()].sort((a, b) => Number(a === rendered.answersFile) - Number(b === rendered.answersFile));
  for (const name of names) {
    const path = join(root, name);
    if (gone.includes(name)) checkInside(root, path);
    const [local, next, digest] = [readEntry(path), tree.get(name), recipe.digests?.get(name)];
    let base: Versions['base'] = digest === undefined ? lastTree?.get(name) : (recallEntry(digest, [next, local], session) ?? 'unknown');
    if (name === rendered.answersFile) base = local;
    else if (job.output.onlyIfAbsent.has(name)) base = undefined;
    const resolution = job.output.onlyIfAbsent.has(name) && local ? undefined : await resolvePath({ base, local, next }, session.env);
    if (resolution?.verb === 'conflict' && local?.kind === 'file' && /^<<<<<<< local\r?$/m.test(local.content.toString('latin1'))) {
      throw new TfoError(`${path} still holds the conflict markers of an earlier update. Resolve them first.`);
    }
    if (resolution) changes.push([name, resolution]);
  }
  return changes;
}

function apply(root: string, changes: readonly [string, Resolution][]): void {
  const journal = new Journal(root);
  try {
    for (const [name, { verb, entry, beside }] of changes) {
      if (entry || verb === 'remove') journal.put(name, entry);
      if (beside) journal.put(name + besideSuffix, beside);
    }
  } catch (error) {
    journal.rollBack();
    throw error;
  }
}
