import type { Answers } from './answers.js';
import type { Tree } from './entries.js';
import type { Blueprint, Job, Rendered } from './job.js';
import { Output } from './output.js';
import { recordName, recordWith, type Recipe } from './record.js';
import { renderBlueprint } from './render.js';
import type { Action, Session, Settings } from './session.js';
import { saveSnapshot } from './snapshots.js';

export interface Outcome {
  readonly actions: readonly Action[];
  readonly message?: string | undefined;
}

/** Renders a blueprint into `root` and records it. After a failure, every file that tfo wrote is as it was. */
export async function scaffold(blueprint: Blueprint, root: string, answers: Answers, settings: Settings, session: Session): Promise<Outcome> {
  const output = new Output(root, session, answers);
  const job: Job = { session, settings, answers, output, operation: 'copy' };
  try {
    const rendered = await renderBlueprint(blueprint, job);
    await output.flush();
    if (!session.dryRun) {
      const recipe = recipeOf(blueprint, job, rendered, await output.result());
      output.putOwn(recordName, recordWith(recipe, recipe, root, session, rendered.answersFile !== undefined));
    }
    return { actions: output.actions, message: rendered.message };
  } catch (error) {
    output.rollBack();
    throw error;
  }
}

export function recipeOf({ module, template }: Blueprint, { session, settings, answers }: Job, rendered: Rendered, tree: Tree): Recipe {
  const sources = [module, template].filter((source) => source !== undefined);
  const versioned = sources.length > 0 && sources.every(({ revision }) => revision);
  return {
    module,
    template,
    answers: answers.remembered,
    settings: { ...settings, answersFile: rendered.answersFile },
    digests: versioned ? undefined : saveSnapshot(tree, answers, session),
  };
}
