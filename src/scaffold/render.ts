import { copierFileIn, privateCopy, type Fetched } from './fetch.js';
import type { Blueprint, Job, Rendered } from './job.js';
import { renderUnit } from './module/unit.js';

/** Asks a blueprint's questions and renders it into the job's output. Each kind loads only when it is needed. */
export async function renderBlueprint({ module, template }: Blueprint, job: Job): Promise<Rendered> {
  if (module) await renderUnit(module, template, job);
  else if (!template) await (await import('./project/project.js')).renderProject(job);
  else return renderTemplate(privateCopy(template), job);
  return {};
}

async function renderTemplate(template: Fetched, job: Job): Promise<Rendered> {
  if (copierFileIn(template.dir)) return (await import('./copier/copier.js')).renderCopier(template, job);
  await (await import('./boilerplate/boilerplate.js')).renderBoilerplate(template, job);
  return {};
}
