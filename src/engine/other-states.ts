import type { TfModule } from './module.js';

/** Such a module reads its dependencies behind tfo's back, so its plan is stale once they are applied. */
export function readsOtherStates(modules: readonly TfModule[]): boolean {
  return modules.some(({ blocks }) => blocks.some(({ type, labels }) => type === 'data' && labels[0] === 'terraform_remote_state'));
}
