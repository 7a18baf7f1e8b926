import { sep } from 'node:path';
import { relativePosix } from '../../host/paths.js';
import type { ColorName, Paint } from '../color.js';

/** Most important first. */
export const logLevels = ['stderr', 'stdout', 'error', 'warn', 'info', 'debug', 'trace'] as const;
export type LogLevel = (typeof logLevels)[number];

export const levelColors: Readonly<Record<LogLevel, ColorName>> = {
  stderr: 'red', stdout: 'white', error: 'red', warn: 'yellow', info: 'green', debug: 'light-blue', trace: 'white',
};

/** Everything about a log line but its message. */
export interface LogEntry {
  readonly level: LogLevel;
  readonly time: Date;
  /** The folder of the unit that the line is about. */
  readonly dir?: string | undefined;
  /** The program that printed the line. */
  readonly program?: string | undefined;
  readonly args?: readonly string[] | undefined;
}

export interface FormatSettings {
  readonly workingDir: string;
  readonly absolutePaths: boolean;
  readonly paint: Paint;
}

/** Two steps, because TF prints many lines at once and all but the message is the same for them. Lines come without a line break. */
export type LineFormat = (entry: LogEntry, settings: FormatSettings) => (message: string) => string;

/** The unit's name in logs; empty for the working directory itself. */
export function unitLabel({ dir }: LogEntry, { workingDir, absolutePaths }: FormatSettings): string {
  if (dir === undefined) return '';
  if (absolutePaths) return dir;
  return dir === workingDir ? '' : relativePosix(workingDir, dir);
}

/** Spells paths below the working directory from "./". */
export function shortenPaths(message: string, { workingDir, absolutePaths }: FormatSettings): string {
  const prefix = workingDir + sep;
  if (absolutePaths || !message.includes(prefix)) return message;
  return message.replaceAll(prefix, (found, at: number) => (at > 0 && /[^\s"'`([=]/.test(message.charAt(at - 1)) ? found : `.${sep}`));
}

export function secondsSinceStart(): string {
  return String(Math.floor(process.uptime())).padStart(4, '0');
}
