import type { CommandEntry } from '../command.js';

export const backendCommands: readonly CommandEntry[] = [
  { name: 'migrate', summary: 'Convert the terraform.tfvars configs of Terragrunt before 0.19', load: () => import('../commands/migrate.js') },
];
