import { join } from 'node:path';
import { writeFileAtomic } from '../../host/files.js';
import { scratchDir } from '../../host/scratch.js';
import { renderBoilerplate } from '../boilerplate/boilerplate.js';
import type { Job } from '../job.js';
import { projectTemplate } from './template.js';

/** A repository with two modules and a unit of each in every environment. */
export async function renderProject(job: Job): Promise<void> {
  const folder = scratchDir('project');
  for (const [name, text] of Object.entries(projectTemplate)) writeFileAtomic(join(folder, name), text);
  await renderBoilerplate(
    { dir: join(folder, 'project'), source: 'the built-in project' },
    { ...job, session: { ...job.session, noDependencyPrompt: true } },
  );
}
