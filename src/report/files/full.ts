// tfo's own report form, which loses nothing: CI jobs hand it to `report merge`.
import { TfoError } from '../../host/errors.js';
import { readTextFile } from '../../host/text.js';
import type { RunReport } from '../run-report.js';
import { basisNames, mainActions, otherActions, statuses } from '../wording.js';
import { fullReportEnding } from './formats.js';

const header = { format: 'tfo-report', version: 1 };

export function formatFullReport(report: RunReport): string {
  return `${JSON.stringify({ ...header, ...report }, null, 1)}\n`;
}

export function readFullReport(path: string): RunReport {
  const text = readTextFile(path);
  let data: { format?: unknown; version?: unknown } | null;
  try {
    data = JSON.parse(text) as typeof data;
  } catch {
    throw new TfoError(`${path} is not valid JSON. Only reports written as *${fullReportEnding} can be merged, and only whole ones.`);
  }
  if (data?.format !== header.format) throw new TfoError(`${path} is not a full tfo report. Write one with --report-file NAME${fullReportEnding}.`);
  if (data.version !== header.version) {
    throw new TfoError(`${path} is a report of version ${JSON.stringify(data.version)}, and this tfo reads version ${header.version}.`);
  }
  const fault = checkReport(data);
  if (fault !== undefined) throw new TfoError(`${path} is damaged: ${fault.slice(1)} is missing or not valid.`);
  return data as unknown as RunReport;
}

/** Gives the path to the first part that is wrong. */
type Check = (value: unknown) => string | undefined;

const must = (holds: (value: unknown) => boolean): Check => (value) => (holds(value) ? undefined : '');
const text = must((value) => typeof value === 'string');
const time = must((value) => typeof value === 'number' && !Number.isNaN(new Date(value).getTime()));
const oneOf = (values: readonly unknown[]): Check => must((value) => values.includes(value));
const optional = (check: Check): Check => (value) => (value === undefined ? undefined : check(value));

function firstFault(parts: Iterable<readonly [place: string, value: unknown, check: Check]>): string | undefined {
  for (const [place, value, check] of parts) {
    const fault = check(value);
    if (fault !== undefined) return place + fault;
  }
  return undefined;
}

function listOf(check: Check): Check {
  return (value) => (Array.isArray(value) ? firstFault(value.map((item, index) => [`[${index}]`, item, check])) : '');
}

function record(fields: Record<string, Check>): Check {
  return (value) =>
    firstFault(Object.entries(fields).map(([name, check]) => [`.${name}`, (value as Record<string, unknown> | null)?.[name], check]));
}

const checkResource = record({ address: text, action: oneOf([...mainActions, ...otherActions]) });
const checkReport = record({
  startedAt: time,
  endedAt: time,
  interrupted: oneOf([true, false]),
  units: listOf(record({
    name: text, command: text, args: listOf(text), dependencies: listOf(text), status: oneOf(statuses),
    startedAt: time, endedAt: time, exitCode: must(Number.isInteger),
    cause: optional(text), reason: optional(text), culprit: optional(text), output: optional(text),
    changes: optional(record({ resources: listOf(checkResource), outputs: listOf(text) })),
    basis: optional(listOf(record({ kind: oneOf(Object.keys(basisNames)), output: text }))),
  })),
});
