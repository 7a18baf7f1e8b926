import { basename } from 'node:path';
import { labelColor, stripColors } from '../color.js';
import { levelColors, secondsSinceStart, shortenPaths, unitLabel, type LineFormat } from './entry.js';
import { formatRfc3339, formatTime } from './time.js';

const pretty: LineFormat = (entry, settings) => {
  const { paint } = settings;
  const label = unitLabel(entry, settings);
  const head =
    `${paint('light-black', formatTime(entry.time, 'H:i:sv'))} ${paint(levelColors[entry.level], entry.level.toUpperCase().padEnd(6))} ` +
    (label && paint(labelColor(label), `[${label}] `)) +
    (entry.program ? paint('cyan', `${basename(entry.program)}: `) : '');
  // What a program printed may be a value in a plan, so its paths stay as they are.
  return (message) => head + (entry.program ? message : shortenPaths(message, settings));
};

const bare: LineFormat = ({ level, dir }, { workingDir }) => {
  const head = `${level.toUpperCase().slice(0, 4)}[${secondsSinceStart()}] `;
  const tail = dir === undefined || dir === workingDir ? '' : ` prefix=[${dir}]`;
  return (message) => head + message + tail;
};

const keyValue: LineFormat = (entry, settings) => {
  const { time, level, program = '' } = entry;
  const fields = { time: formatRfc3339(time), level, prefix: unitLabel(entry, settings), 'tf-path': basename(program) };
  const head = Object.entries(fields).map(([key, value]) => (value ? `${key}=${value} ` : '')).join('');
  return (message) => `${head}msg=${stripColors(entry.program ? message : shortenPaths(message, settings))}`;
};

const json: LineFormat = (entry, settings) => {
  const head = JSON.stringify({
    time: formatRfc3339(entry.time),
    level: entry.level,
    'working-dir': entry.dir && (unitLabel(entry, settings) || '.'),
    'tf-path': entry.program && basename(entry.program),
    'tf-command-args': entry.args,
  }).slice(0, -1);
  return (message) => `${head},"msg":${JSON.stringify(stripColors(entry.program ? message : shortenPaths(message, settings)))}}`;
};

export const presetFormats = { pretty, bare, 'key-value': keyValue, json };
