// What the placeholders of --log-custom-format and their options mean.
import { basename, dirname } from 'node:path';
import { relativePosix } from '../../host/paths.js';
import { colorNames, labelColor, stripColors } from '../color.js';
import { levelColors, secondsSinceStart, shortenPaths, unitLabel, type FormatSettings, type LineFormat, type LogEntry } from './entry.js';
import { formatError, parseCustomFormat, type Placeholder } from './parse-custom.js';
import { formatRfc3339, formatTime } from './time.js';

/** Throws if the format is not valid. */
export function customFormat(format: string): LineFormat {
  const placeholders = parseCustomFormat(format);
  placeholders.forEach(checkOptions);
  return (entry, settings) => {
    const render = (placeholder: Placeholder, message: string): string =>
      decorate(placeholder.options.get('content') ?? contentOf(placeholder, entry, message, settings), placeholder, entry, settings);
    const fixed = placeholders.map((placeholder) => (placeholder.name === 'msg' ? undefined : render(placeholder, '')));
    return (message) => placeholders.map((placeholder, index) => fixed[index] ?? render(placeholder, message)).join('');
  };
}

interface Rule {
  readonly accepts: (value: string) => boolean;
  readonly expected: string;
}

const oneOf = (...values: string[]): Rule => ({ accepts: (value) => values.includes(value), expected: values.join(', ') });
const anyText: Rule = { accepts: () => true, expected: 'any text' };
const numberUpTo = (most: number): Rule => ({ accepts: (value) => /^\d+$/.test(value) && Number(value) <= most, expected: `0 to ${most}` });
const either = (a: Rule, b: Rule): Rule => ({ accepts: (value) => a.accepts(value) || b.accepts(value), expected: `${a.expected}, ${b.expected}` });

const commonOptions: Readonly<Record<string, Rule>> = {
  content: anyText,
  case: oneOf('upper', 'lower', 'capitalize'),
  width: numberUpTo(10_000),
  align: oneOf('left', 'center', 'right'),
  prefix: anyText,
  suffix: anyText,
  escape: oneOf('json'),
  color: either(numberUpTo(255), oneOf(...colorNames, 'gradient', 'preset', 'disable')),
};

const ownOptions: Partial<Record<Placeholder['name'], Record<string, Rule>>> = {
  time: { format: anyText },
  level: { format: oneOf('full', 'short', 'tiny') },
  prefix: { path: oneOf('relative', 'short-relative', 'short') },
  'tf-path': { path: oneOf('filename', 'dir') },
  msg: { path: oneOf('relative') },
};

function checkOptions({ name, options }: Placeholder): void {
  const rules = new Map(Object.entries({ ...ownOptions[name], ...commonOptions }));
  for (const [option, value] of options) {
    const rule = rules.get(option);
    if (!rule) throw formatError(`invalid option name "${option}" for placeholder "${name}"; the options are ${[...rules.keys()].join(', ')}`);
    if (!rule.accepts(value)) {
      throw formatError(`invalid value "${value}" for option "${option}" of placeholder "${name}"; the values are ${rule.expected}`);
    }
  }
}

const shortLevels = { stderr: 'std', stdout: 'std', error: 'err', warn: 'wrn', info: 'inf', debug: 'deb', trace: 'trc' };
const timeLayouts = new Map([['date-time', 'Y-m-d H:i:s'], ['date-only', 'Y-m-d'], ['time-only', 'H:i:s']]);

function contentOf({ name, options }: Placeholder, entry: LogEntry, message: string, settings: FormatSettings): string {
  const [format, path] = [options.get('format'), options.get('path')];
  const { level, time, program = '', args = [] } = entry;
  switch (name) {
    case 'time':
      if (format === 'rfc3339' || format === 'rfc3339-nano') return formatRfc3339(time, format === 'rfc3339-nano');
      return formatTime(time, timeLayouts.get(format ?? '') ?? format ?? 'H:i:sv');
    case 'interval': return secondsSinceStart();
    case 'level': return format === 'short' ? shortLevels[level] : format === 'tiny' ? level.charAt(0) : level;
    case 'prefix': return prefixOf(entry, path, settings);
    case 'msg': return path ? shortenPaths(message, settings) : message;
    case 'tf-path': return program && path ? (path === 'dir' ? dirname(program) : basename(program)) : program;
    case 'tf-command': return args[0] ?? '';
    case 'tf-command-args': return args.join(' ');
    case '': return '';
  }
}

function prefixOf(entry: LogEntry, style: string | undefined, settings: FormatSettings): string {
  const { dir } = entry;
  if (dir === undefined) return '';
  if (style === 'short-relative') return unitLabel(entry, settings);
  if (style === 'short') return dir === settings.workingDir ? '' : dir;
  if (style === undefined || settings.absolutePaths) return dir;
  return relativePosix(settings.workingDir, dir).replace(/^(?!\.\.?(\/|$))/, './');
}

function decorate(content: string, { name, options }: Placeholder, entry: LogEntry, { paint }: FormatSettings): string {
  if (content === '') return fit('', options);
  const color = options.get('color');
  let text = changeCase(color === 'disable' ? stripColors(content) : content, options.get('case'));
  text = fit(text, options);
  if (options.has('escape')) text = JSON.stringify(text).slice(1, -1);
  text = (options.get('prefix') ?? '') + text + (options.get('suffix') ?? '');
  if (color === undefined || color === 'disable') return text;
  if (color === 'preset') return name === 'level' ? paint(levelColors[entry.level], text) : text;
  return paint(color === 'gradient' ? labelColor(content) : (colorNames.find((known) => known === color) ?? Number(color)), text);
}

function changeCase(text: string, style: string | undefined): string {
  if (style === undefined) return text;
  // Escape sequences are case-sensitive.
  return text.replace(/(\x1b\[[0-9;]*[A-Za-z])|\p{L}[\p{L}']*/gu, (word, escape?: string) => {
    if (escape) return word;
    if (style === 'capitalize') return word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
    return style === 'upper' ? word.toUpperCase() : word.toLowerCase();
  });
}

function fit(text: string, options: Placeholder['options']): string {
  const width = Number(options.get('width') ?? 0);
  if (width === 0) return text;
  const visible = Array.from(stripColors(text));
  const room = width - visible.length;
  if (room < 0) return visible.slice(0, width).join('');
  const align = options.get('align');
  const before = align === 'right' ? room : align === 'center' ? Math.ceil(room / 2) : 0;
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}
