// The words and figures that the summary and the report files share.
import { removedCause, type BasisKind, type ResourceAction, type UnitResult, type UnitStatus } from '../run/events.js';

type Outcome = Omit<UnitResult, 'unit'>;

/** Most pressing first. */
export const statuses: readonly UnitStatus[] = ['failed', 'skipped', 'cancelled', 'deferred', 'succeeded', 'unchanged', 'excluded'];
export const mainActions = ['add', 'change', 'replace', 'destroy'] as const;
export const otherActions = ['import', 'move', 'forget'] as const;
export const basisNames: Readonly<Record<BasisKind, string>> = {
  state: 'state', planned: 'planned values', unknown: 'unknowns', stale: 'stale values', mock: 'mocks',
};

export function countAction({ changes }: Outcome, action: ResourceAction): number {
  return changes?.resources.reduce((count, resource) => count + Number(resource.action === action), 0) ?? 0;
}

export function hasChanges({ changes }: Outcome): boolean {
  return changes !== undefined && changes.resources.length + changes.outputs.length > 0;
}

export function destructiveChanges({ changes }: Outcome): NonNullable<Outcome['changes']>['resources'] {
  return changes?.resources.filter(({ action }) => action === 'destroy' || action === 'replace') ?? [];
}

/** Whether a reader of a long list needs to see this unit. */
export function isNotable(outcome: Outcome): boolean {
  if (outcome.status === 'succeeded') return hasChanges(outcome) || outcome.reason !== undefined || doubtfulBasis(outcome).length > 0;
  return outcome.status !== 'unchanged' && (outcome.status !== 'excluded' || outcome.cause === removedCause);
}

/** The dependency outputs that stood in for the real ones. */
export function doubtfulBasis({ basis = [] }: Outcome): NonNullable<Outcome['basis']> {
  return basis.filter(({ kind }) => kind === 'mock' || kind === 'stale');
}

/** "2 add, 1 destroy", or the status if no changes are known. */
export function describeOutcome(outcome: Outcome): string {
  if (outcome.status !== 'succeeded' || !outcome.changes) return outcome.status;
  return describeChanges([outcome]);
}

export function describeChanges(outcomes: readonly Outcome[]): string {
  const total = (action: ResourceAction): number => outcomes.reduce((sum, outcome) => sum + countAction(outcome, action), 0);
  const counts = [...mainActions, ...otherActions].map((action) => [action, total(action)] as const);
  const parts = counts.filter(([, count]) => count > 0).map(([action, count]) => `${count} ${action}`);
  return parts.join(', ') || (outcomes.some(hasChanges) ? 'outputs only' : 'no changes');
}

export function describeBasis({ basis = [] }: Outcome): string {
  return Object.entries(basisNames).filter(([kind]) => basis.some((item) => item.kind === kind)).map(([, name]) => name).join(', ');
}

/** "3 succeeded, 1 failed". */
export function describeStatuses(outcomes: readonly Outcome[]): string {
  const counts = statuses.map((status) => [status, outcomes.filter((outcome) => outcome.status === status).length] as const);
  return counts.filter(([, count]) => count > 0).map(([status, count]) => `${count} ${status}`).join(', ');
}

/** Empty for a unit that did not run. */
export function describeTime({ startedAt, endedAt }: Pick<Outcome, 'startedAt' | 'endedAt'>): string {
  const ms = endedAt - startedAt;
  if (ms <= 0) return '';
  if (ms < 1000) return `${Math.round(ms)}ms`;
  return ms < 10_000 ? `${(ms / 1000).toFixed(1)}s` : describeSeconds(Math.round(ms / 1000));
}

export function describeSeconds(seconds: number): string {
  const two = (value: number): string => String(value).padStart(2, '0');
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds}s`;
  return minutes < 60 ? `${minutes}m${two(seconds % 60)}s` : `${Math.floor(minutes / 60)}h${two(minutes % 60)}m`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
