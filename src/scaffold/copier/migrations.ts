import { TfoError } from '../../host/errors.js';
import { describeCommand, mayRun, runCommand, type TemplateCommand } from '../commands.js';
import { describeVersion, privateCopy, type Fetched } from '../fetch.js';
import { dict, fromAnswers, PyObject, str, type Value } from '../jinja/value.js';
import type { Recipe } from '../record.js';
import type { Action, Session } from '../session.js';
import { compareVersions, parseVersion, type Version } from '../versions.js';
import { listOf, readCopierConfig } from './config.js';
import { CopierContext } from './context.js';
import { commandOf } from './tasks.js';

type Stage = 'before' | 'after';

export interface Migrations {
  /** Runs a stage's commands in the project itself. */
  run(stage: Stage, answers: Recipe['answers']): Promise<Action[]>;
}

/** The migrations between the recorded version and the fetched one. Without trust or a user to ask, fails before anything has changed. */
export async function planMigrations(fetched: Fetched, recipe: Recipe, root: string, session: Session): Promise<Migrations | undefined> {
  if (listOf(readCopierConfig(fetched.dir).settings.get('migrations')).length === 0) return undefined;
  const template = privateCopy(fetched);
  const context = new CopierContext(readCopierConfig(template.dir), template, root, recipe.settings, session);
  const [fromName, toName] = [recipe.template?.ref, await describeVersion(template, session)];
  const [from, to] = [parseVersion(fromName), parseVersion(toName)];
  if (!from || !to) {
    session.log.warn("The template's migrations are not run, because the old or the new version has no tag.");
    return undefined;
  }

  const commands = (stage: Stage, answers: Recipe['answers']): TemplateCommand[] => {
    context.set({ ...Object.fromEntries(fromAnswers(answers)), _copier_phase: 'migrate', _copier_operation: 'update' });
    context.locateAnswersFile();
    const common = {
      stage,
      version_from: fromName,
      version_to: toName,
      version_pep440_from: versionObject(from),
      version_pep440_to: versionObject(to),
    };
    return listOf(context.config.settings.get('migrations')).flatMap((migration) => {
      const fields = migration instanceof Map ? migration : new Map<Value, Value>();
      const name = fields.has('version') ? str(fields.get('version')) : undefined;
      const version = parseVersion(name);
      if (name !== undefined && !version) throw new TfoError(`${context.config.file}: "${name}" in _migrations is not a version.`);
      if (version && (compareVersions(version, from) <= 0 || compareVersions(version, to) > 0)) return [];
      const extra = version ? { ...common, version_current: name, version_pep440_current: versionObject(version) } : common;
      // Before Copier 9.3, a migration listed its commands under the names of the stages.
      const staged = fields.has('before') || fields.has('after');
      return (staged ? listOf(fields.get(stage)) : [migration]).flatMap(
        (task) => commandOf(task, 'migration', context, extra, staged || stage === 'after') ?? [],
      );
    });
  };

  const [last] = session.user || session.dryRun ? [] : commands('after', recipe.answers);
  if (last) await mayRun(last, session);
  return {
    async run(stage, answers) {
      const actions: Action[] = [];
      for (const command of commands(stage, answers)) {
        if (!session.dryRun && !(await mayRun(command, session))) continue;
        if (!session.dryRun) await runCommand(command, session);
        actions.push({ verb: 'run', subject: describeCommand(command) });
      }
      return actions;
    },
  };
}

function versionObject({ text, release, prerelease }: Version): PyObject {
  const [major = 0n, minor = 0n, micro = 0n] = release.map(BigInt);
  return new PyObject(
    dict({ major, minor, micro, release: release.map(BigInt), is_prerelease: prerelease, public: text, base_version: release.join('.') }),
    text,
  );
}
