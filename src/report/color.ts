import type { Environment } from '../host/environment.js';

const basicColors = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;
export type ColorName = (typeof basicColors)[number] | `light-${(typeof basicColors)[number]}`;
/** A name, or a number in the terminal's palette of 256. */
export type Color = ColorName | number;
export type Paint = (color: Color, text: string) => string;

export const colorNames: readonly ColorName[] = [...basicColors, ...basicColors.map((name) => `light-${name}` as const)];

export const paint: Paint = (color, text) => {
  if (text === '') return text;
  if (typeof color === 'number') return `\x1b[38;5;${color}m${text}\x1b[0m`;
  const index = colorNames.indexOf(color);
  return `\x1b[${index < 8 ? 30 + index : 82 + index}m${text}\x1b[0m`;
};

export const noPaint: Paint = (_, text) => text;

export function stripColors(text: string): string {
  return text.includes('\x1b') ? text.replace(/\x1b\[[0-9;:?]*[A-Za-z]/g, '') : text;
}

/** Only a terminal gets colour, unless FORCE_COLOR asks for it; NO_COLOR always wins. */
export function wantsColor(stream: { readonly isTTY?: boolean }, env: Environment): boolean {
  if (env['NO_COLOR']) return false;
  const forced = env['FORCE_COLOR'];
  return forced ? forced !== '0' && forced !== 'false' : stream.isTTY === true && env['TERM'] !== 'dumb';
}

// Readable on dark and light backgrounds, and none that looks like an error.
const labelPalette = [37, 68, 71, 97, 136, 31, 133, 107, 62, 173, 72, 103];

/** The same label always gets the same colour. */
export function labelColor(label: string): number {
  let hash = 0;
  for (let index = 0; index < label.length; index++) hash = (hash * 31 + label.charCodeAt(index)) >>> 0;
  return labelPalette[hash % labelPalette.length] ?? 0;
}
