import type { Environment } from '../host/environment.js';
import type { Logger } from '../host/logger.js';
import { redact } from '../host/secrets.js';
import { noPaint, paint, stripColors, wantsColor } from './color.js';
import { logLevels, type LineFormat, type LogEntry, type LogLevel } from './log-format/entry.js';
import { presetFormats } from './log-format/presets.js';
import { Terminal, type StreamName, type Streams } from './terminal.js';

export type { LogLevel };

export interface LogOptions {
  readonly workingDir: string;
  readonly env: Environment;
  readonly level?: LogLevel;
  readonly format?: keyof typeof presetFormats;
  /** Takes effect through `loadLog` only. */
  readonly customFormat?: string;
  readonly disabled?: boolean;
  readonly absolutePaths?: boolean;
  readonly noColor?: boolean;
  /** The process's own unless given. */
  readonly streams?: Streams;
}

export interface Log extends Logger {
  /** A log whose lines carry the name of the unit in this folder. */
  forUnit(dir: string): Logger;
  readonly options: LogOptions;
  readonly terminal: Terminal;
  shows(level: LogLevel): boolean;
  hasColor(stream: StreamName): boolean;
  /** Turns messages into lines for this stream, without line breaks. It does not redact them. */
  formatter(entry: Omit<LogEntry, 'time'>, stream: StreamName): (message: string) => string;
}

/** Like `createLog`, with the custom format if there is one. Throws if that is not valid. */
export async function loadLog(options: LogOptions): Promise<Log> {
  if (!options.customFormat) return createLog(options);
  const { customFormat } = await import('./log-format/custom.js');
  return createLog(options, customFormat(options.customFormat));
}

export function createLog(options: LogOptions, format: LineFormat = presetFormats[options.format ?? 'pretty']): Log {
  const { workingDir, env, level: threshold = 'info', absolutePaths = false } = options;
  const terminal = new Terminal(options.streams ?? process);
  const shows = (level: LogLevel): boolean => logLevels.indexOf(level) <= logLevels.indexOf(threshold);
  const hasColor = (stream: StreamName): boolean => !options.noColor && wantsColor(terminal.streams[stream], env);
  const formatter: Log['formatter'] = (entry, stream) =>
    format({ ...entry, time: new Date() }, { workingDir, absolutePaths, paint: hasColor(stream) ? paint : noPaint });

  const loggerFor = (dir?: string): Logger => {
    const at = (level: LogLevel) => (message: string) => {
      // A command must never fail without a word, so errors outlive --log-disable.
      if (!shows(level) || (options.disabled && level !== 'error')) return;
      const text = redact(hasColor('stderr') ? message : stripColors(message));
      void terminal.write('stderr', `${options.disabled ? text : formatter({ level, dir }, 'stderr')(text)}\n`);
    };
    return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
  };
  return { ...loggerFor(), forUnit: loggerFor, options, terminal, shows, hasColor, formatter };
}
