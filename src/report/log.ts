import type { Environment } from '../host/environment.js';
import type { Logger } from '../host/logger.js';
import { relativePosix } from '../host/paths.js';
import { redact } from '../host/secrets.js';

const levels = ['stderr', 'stdout', 'error', 'warn', 'info', 'debug', 'trace'] as const;
export type LogLevel = (typeof levels)[number];

export interface LogOptions {
  readonly workingDir: string;
  readonly env: Environment;
  readonly level?: LogLevel;
  readonly format?: 'pretty' | 'bare' | 'key-value' | 'json';
  readonly customFormat?: string;
  readonly disabled?: boolean;
  readonly absolutePaths?: boolean;
  readonly noColor?: boolean;
}

export interface Log extends Logger {
  /** A log whose lines carry the name of the unit in this folder. */
  forUnit(dir: string): Logger;
}

export function createLog(options: LogOptions): Log {
  const loggerWith = (prefix: string): Logger => {
    const at = (level: LogLevel) => (message: string) => {
      if (levels.indexOf(level) <= levels.indexOf(options.level ?? 'info')) process.stderr.write(`${level.toUpperCase()} ${prefix}${redact(message)}\n`);
    };
    return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
  };
  return { ...loggerWith(''), forUnit: (dir) => loggerWith(`[${relativePosix(options.workingDir, dir)}] `) };
}
