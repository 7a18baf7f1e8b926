import { defaultEdition } from '../../config/instance/instance.js';
import type { SelectedUnit } from '../../graph/selection.js';
import { TfoError } from '../../host/errors.js';
import { editionsOf, forgetEdition, resourceCountOf } from '../../run/instance/editions.js';
import type { Session } from '../../run/session.js';
import { defineCommand } from '../command.js';
import { manyUnitsFlags } from '../flags/run.js';
import { defineFlags } from '../flags/spec.js';
import { withManyUnits } from '../many-units.js';

const workspaceCommand = { name: 'workspace', args: [] };

export const listCommand = defineCommand({
  examples: [['tfo edition list --context dev', 'Each edition in dev, with the units that have it']],
  flags: defineFlags({ json: { type: 'boolean', describe: "Print an object of each edition's units" }, ...manyUnitsFlags }),
  run: (invocation) =>
    withManyUnits(invocation, workspaceCommand, async (session, { units }) => {
      const editions = [...(await unitsByEdition(session, units))].map(([edition, owners]) => [edition, owners.map(({ name }) => name).sort()] as const);
      const width = Math.max(0, ...editions.map(([edition]) => edition.length));
      const lines = editions.map(([edition, names]) => `${edition.padEnd(width)}  ${names.join(', ')}\n`);
      invocation.print(invocation.flags.json ? `${JSON.stringify(Object.fromEntries(editions), null, 2)}\n` : lines.join(''));
    }),
});

export const forgetCommand = defineCommand({
  usage: 'EDITION',
  examples: [['tfo edition forget pr-123 --context dev', 'After "tfo run-all destroy --context dev --edition pr-123"']],
  flags: manyUnitsFlags,
  run(invocation) {
    const edition = invocation.args[0] ?? invocation.flags.edition;
    if (!edition || edition === defaultEdition) throw new TfoError('Name the edition to forget. The default one cannot be forgotten.');
    return withManyUnits({ ...invocation, flags: { ...invocation.flags, edition } }, workspaceCommand, async (session, { units }) => {
      const owners = (await unitsByEdition(session, units)).get(edition) ?? [];
      if (owners.length === 0) throw new TfoError(`No unit in ${invocation.workingDir} has an edition "${edition}".`);
      await refuseWhileResourcesRemain(session, owners);
      for (const unit of owners) await forgetEdition(session, unit);
      invocation.log.info(`Forgot the edition "${edition}" of ${owners.map(({ name }) => name).join(', ')}.`);
    });
  },
});

export async function unitsByEdition(session: Session, units: readonly SelectedUnit[]): Promise<Map<string, SelectedUnit[]>> {
  const editions = new Map<string, SelectedUnit[]>();
  for (const unit of units) {
    for (const edition of await editionsOf(session, unit)) editions.set(edition, [...(editions.get(edition) ?? []), unit]);
  }
  return editions;
}

export async function refuseWhileResourcesRemain(session: Session, units: readonly SelectedUnit[]): Promise<void> {
  const remaining: string[] = [];
  for (const unit of units) {
    const count = await resourceCountOf(session, unit);
    if (count > 0) remaining.push(`  ${unit.name}: ${count}`);
  }
  if (remaining.length === 0) return;
  const { context, edition } = session.instance;
  const flags = `${context ? ` --context ${context}` : ''}${edition === defaultEdition ? '' : ` --edition ${edition}`}`;
  throw new TfoError(`Nothing was removed, because resources remain:\n${remaining.join('\n')}\nDestroy them first: tfo run-all destroy${flags}`);
}
