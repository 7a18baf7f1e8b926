import type { CommandEntry } from '../command.js';

const pipelines = (): Promise<typeof import('../commands/ci-pipeline.js')> => import('../commands/ci-pipeline.js');
const jobs = (): Promise<typeof import('../commands/ci-job.js')> => import('../commands/ci-job.js');

export const ciCommands: readonly CommandEntry[] = [
  { name: 'ci gitlab', summary: 'Write a GitLab child pipeline that plans and applies on many runners', load: async () => ({ command: (await pipelines()).gitlabCommand }) },
  { name: 'ci github', summary: 'Write a GitHub workflow that plans and applies on many runners', load: async () => ({ command: (await pipelines()).githubCommand }) },
  { name: 'ci plan', summary: "Plan one job's units and pack the plans into a file", load: async () => ({ command: (await jobs()).plan }) },
  { name: 'ci apply', summary: 'Apply the plans that "ci plan" packed', load: async () => ({ command: (await jobs()).apply }) },
];
