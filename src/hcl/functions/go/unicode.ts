// Text rules where Go differs from JavaScript: characters are grapheme clusters, and case maps one code point to one.

let segmenter: Intl.Segmenter | undefined;

// Intl.Segmenter takes time in proportion to the whole text for each segment, so long texts go through it in windows.
const windowLength = 256;

export function graphemes(text: string): string[] {
  if (!/[^\0-\x0c\x0e-\u02ff]/.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const clusters: string[] = [];
  for (let start = 0, length = windowLength; start < text.length; ) {
    const found = Array.from(segmenter.segment(text.slice(start, start + length)), ({ segment }) => segment);
    // The window may end inside a surrogate pair that belongs to the cluster before it.
    if (start + length < text.length) found.splice(-2);
    length = found.length === 0 ? length * 2 : windowLength;
    for (const cluster of found) {
      clusters.push(cluster);
      start += cluster.length;
    }
  }
  return clusters;
}

export function toUpper(text: string): string {
  return isAscii(text) ? text.toUpperCase() : text.replace(/./gsu, upperOf);
}

export function toLower(text: string): string {
  return isAscii(text) ? text.toLowerCase() : text.replace(/./gsu, (char) => (char === '\u0130' ? 'i' : char.toLowerCase()));
}

/** Capitalises what follows a space or any ASCII character other than a letter, a digit or `_`. */
export function toTitle(text: string): string {
  return text.replace(/(?<=^|[\0-/:-@[-^`{-\x7f\p{White_Space}])./gsu, titleOf);
}

export function trimSpace(text: string): string {
  return trimWhile(text, (char) => /\p{White_Space}/u.test(char));
}

/** Drops code points from both ends. */
export function trimWhile(text: string, drops: (char: string) => boolean): string {
  const chars = Array.from(text);
  const first = chars.findIndex((char) => !drops(char));
  return first < 0 ? '' : chars.slice(first, chars.findLastIndex((char) => !drops(char)) + 1).join('');
}

function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

function upperOf(char: string): string {
  const upper = char.toUpperCase();
  if (upper.length === char.length) return upper;
  // Greek letters with an iota below have a one-letter capital that JavaScript spells as two.
  const code = char.charCodeAt(0);
  if (code >= 0x1f80 && code <= 0x1faf) return String.fromCharCode(code | 8);
  return '\u1fb3\u1fc3\u1ff3'.includes(char) ? String.fromCharCode(code + 9) : char;
}

function titleOf(char: string): string {
  const digraph = ['\u01c4\u01c5\u01c6', '\u01c7\u01c8\u01c9', '\u01ca\u01cb\u01cc', '\u01f1\u01f2\u01f3'].find((forms) => forms.includes(char));
  const isGeorgian = char >= '\u10d0' && char <= '\u10ff';
  return digraph?.[1] ?? (isGeorgian ? char : upperOf(char));
}
