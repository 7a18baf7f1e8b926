// The `errors` block: which failures are tried again, and which are ignored.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { defaultRetryableErrors, type IgnoreRule, type RetryRule, type UnitConfig } from '../../config/index.js';
import { objectValue, toJson } from '../../hcl/index.js';
import { TfoError } from '../../host/errors.js';
import { writeFileAtomic } from '../../host/files.js';
import type { UnitOutcome } from '../queue.js';
import type { ActiveUnit } from './active-unit.js';
import { matchesFailure } from './failure-patterns.js';

type Retry = Omit<RetryRule, 'range'> & Partial<Pick<RetryRule, 'range'>>;

/** tfo's own refusal to go on, which no rule may wave through. */
export class Refusal extends TfoError {}

export async function withErrorRules<Outcome extends UnitOutcome>(unit: ActiveUnit, attempt: (number: number) => Promise<Outcome>): Promise<Outcome | UnitOutcome> {
  const { config, session, log } = unit;
  let retried: Retry | undefined;
  for (let number = 1; ; number++) {
    try {
      const outcome = await attempt(number);
      return retried ? { reason: 'retry succeeded', culprit: retried.name, ...outcome } : outcome;
    } catch (error) {
      if (!(error instanceof TfoError) || error instanceof Refusal || session.interrupts.interrupted) throw error;
      const ignored = await findRule(config.errors.ignore, (rule) => ignores(rule, error));
      if (ignored) return ignore(unit, ignored);
      const rules = session.options.noAutoRetry ? [] : retryRules(config);
      retried = await findRule(rules, (rule) => matchesFailure(rule.retryableErrors, error, rule.range));
      if (!retried || number >= retried.maxAttempts) throw error;
      log.warn(`${error.message}\nThe retry rule "${retried.name}" matches. Attempt ${number + 1} of ${retried.maxAttempts} starts in ${retried.sleepIntervalSec} s.`);
      await sleep(retried.sleepIntervalSec * 1000, undefined, { signal: session.interrupts.signal }).catch(() => Promise.reject(error));
    }
  }
}

function retryRules({ errors, retryableErrors, retryMaxAttempts, retrySleepIntervalSec }: UnitConfig): readonly Retry[] {
  if (errors.retry.length > 0 && !retryableErrors) return errors.retry;
  const name = retryableErrors ? 'retryable_errors' : 'transient errors';
  const general = { name, retryableErrors: retryableErrors ?? defaultRetryableErrors, maxAttempts: retryMaxAttempts ?? 3, sleepIntervalSec: retrySleepIntervalSec ?? 5 };
  return [...errors.retry, general];
}

async function ignores({ ignorableErrors, range }: IgnoreRule, error: unknown): Promise<boolean> {
  const vetoes = ignorableErrors.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  const wanted = ignorableErrors.filter((pattern) => !pattern.startsWith('!'));
  return !(await matchesFailure(vetoes, error, range)) && matchesFailure(wanted, error, range);
}

function ignore({ config, log }: ActiveUnit, rule: IgnoreRule): UnitOutcome {
  log.warn(`The failure is ignored by the rule "${rule.name}"${rule.message ? `: ${rule.message}` : '.'}`);
  if (rule.signals.size > 0) writeFileAtomic(join(config.dir, 'error-signals.json'), toJson(objectValue([...rule.signals]), { indent: '  ' }));
  return { reason: 'error ignored', culprit: rule.name };
}

async function findRule<Rule>(rules: readonly Rule[], matches: (rule: Rule) => Promise<boolean>): Promise<Rule | undefined> {
  for (const rule of rules) if (await matches(rule)) return rule;
  return undefined;
}
