import { Writable } from 'node:stream';
import { loadLog, type LogOptions } from '../../src/report/log.js';
import type { ReportedUnit, RunReport } from '../../src/report/run-report.js';
import { createRunReporter, type ReporterOptions } from '../../src/report/run-reporter.js';
import type { OutputEvent, UnitResult } from '../../src/run/events.js';

export const workingDir = process.cwd();

/** A log whose streams are collected in `written`. */
export async function collectLog(options: Partial<LogOptions> = {}, isTTY = false) {
  const written = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof written) =>
    Object.assign(new Writable({ write: (chunk, _, done) => ((written[name] += chunk), done()) }), { isTTY, columns: 50 });
  const log = await loadLog({ workingDir, env: {}, streams: { stdout: stream('stdout'), stderr: stream('stderr') }, ...options });
  return { log, written };
}

const unitRef = (name: string) => ({ name, dir: `${workingDir}/${name}` });

/** A started run of the units `a` and `b`, or of `a` alone, with a log format that has no time in it. */
export async function startRun(options: ReporterOptions & { log?: Partial<LogOptions>; single?: boolean; isTTY?: boolean } = {}) {
  const single = options.single ?? false;
  const { log, written } = await collectLog({ customFormat: single ? undefined : '%level %prefix(path=short-relative) %msg', ...options.log }, options.isTTY);
  const emit = createRunReporter(log, { summary: 'none', ...options });
  const results: UnitResult[] = [];
  const units = (single ? ['a'] : ['a', 'b']).map((name) => ({ ...unitRef(name), dependencies: [] }));
  await emit({ type: 'run-start', workingDir, command: 'plan', args: [], single, units });
  return {
    log, written, emit,
    start: (name: string) => emit({ type: 'unit-start', unit: unitRef(name) }),
    print: (name: string, data: string | Buffer, rest: Partial<OutputEvent> = {}) =>
      emit({ type: 'output', unit: unitRef(name), stream: 'stdout', role: 'command', program: 'tofu', args: ['plan'], chunk: Buffer.from(data), ...rest }),
    end(name: string, rest: Partial<UnitResult> = {}) {
      const result: UnitResult = { unit: unitRef(name), status: 'succeeded', startedAt: 0, endedAt: 0, exitCode: 0, ...rest };
      results.push(result);
      return emit({ type: 'unit-end', result });
    },
    finish: () => emit({ type: 'run-end', results, interrupted: false }),
  };
}

export function reportOf(...units: (Partial<ReportedUnit> & { name: string })[]): RunReport {
  const defaults = { command: 'plan', args: [], dependencies: [], status: 'succeeded', startedAt: 0, endedAt: 1500, exitCode: 0 } as const;
  return { startedAt: 0, endedAt: 65_000, interrupted: false, units: units.map((unit) => ({ ...defaults, ...unit })) };
}

export function changesOf(...entries: string[]): ReportedUnit['changes'] {
  return { resources: entries.map((entry) => ({ action: entry.split(' ')[0] as 'add', address: entry.slice(entry.indexOf(' ') + 1) })), outputs: [] };
}
