import type { CommandEntry } from '../command.js';

const backend =
  (name: 'bootstrap' | 'migrate' | 'remove'): CommandEntry['load'] =>
  async () => ({ command: (await import('../commands/backend.js'))[name] });

export const backendCommands: readonly CommandEntry[] = [
  {
    name: 'backend bootstrap',
    summary: 'Create or secure the S3 or GCS bucket and the lock table in remote_state',
    load: backend('bootstrap'),
  },
  { name: 'backend migrate', summary: "Move one unit's state to another unit", load: backend('migrate') },
  { name: 'backend delete', summary: "Delete a unit's state", load: backend('remove') },
  {
    name: 'migrate',
    summary: 'Convert the terraform.tfvars configs of Terragrunt before 0.19',
    load: () => import('../commands/migrate.js'),
  },
];
