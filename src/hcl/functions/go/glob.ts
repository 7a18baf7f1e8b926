// The patterns of `fileset`: *, ?, [class], {a,b}, and ** as a whole segment. Unlike in a shell, hidden files are ordinary.
import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { statIfExists } from '../../../host/files.js';
import { checkCollectionSize, LimitError, ValueError } from '../../value/index.js';

/** A name as it is, a test for one, or any number of folders. */
type Segment = string | RegExp | typeof anyDepth;
const anyDepth = Symbol('**');
const mostAlternatives = 10_000;

/** The regular files below `dir` that match, relative to it and with `/`. Links are followed, but never in a circle. */
export function globFiles(dir: string, pattern: string): string[] {
  const found = new Set<string>();
  const visit = (names: readonly string[], segments: readonly Segment[], ancestors: readonly string[]): void => {
    const path = join(dir, ...names);
    const [segment, ...rest] = segments;
    if (typeof segment === 'string') return visit([...names, segment], rest, ancestors);
    const stats = statIfExists(path);
    if (segment === undefined) return stats?.isFile() ? checkCollectionSize(found.add(names.join('/')).size) : undefined;
    if (!stats?.isDirectory()) return;
    if (segment !== anyDepth) return readdirSync(path).forEach((name) => segment.test(name) && visit([...names, name], rest, ancestors));
    const real = realpathSync.native(path);
    if (ancestors.includes(real)) return;
    visit(names, rest, ancestors);
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      if (!entry.isFile()) visit([...names, entry.name], segments, [...ancestors, real]);
    }
  };
  for (const segments of parseGlob(pattern)) visit([], segments, []);
  return [...found];
}

/** Whether `globFiles` would list a file at this relative path, whether or not one is there. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const alternatives = parseGlob(pattern);
  const matches = (names: readonly string[], [segment, ...rest]: readonly Segment[]): boolean => {
    const [name] = names;
    if (segment === undefined || name === undefined) return segment === name;
    if (segment === anyDepth) return names.some((_, skipped) => matches(names.slice(skipped), rest));
    return (typeof segment === 'string' ? segment === name : segment.test(name)) && matches(names.slice(1), rest);
  };
  return (path) => alternatives.some((segments) => matches(path.split('/'), segments));
}

function parseGlob(pattern: string): Segment[][] {
  return expandBraces(pattern).map((alternative) => {
    const parts = alternative.split('/').filter((part, index, all) => part !== '' && !(part === '**' && all[index - 1] === '**'));
    return (parts.at(-1) === '**' ? [...parts, '*'] : parts).map((part) => parseSegment(part, pattern));
  });
}

function expandBraces(pattern: string): string[] {
  const done: string[] = [];
  for (const pending = [pattern]; pending.length > 0; ) {
    const text = pending.pop()!;
    // Escapes and classes are blanked out so that their braces and commas do not count.
    const plain = text.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, (found) => ' '.repeat(found.length));
    const group = /\{([^{}]*)\}/.exec(plain);
    if (!group) done.push(text);
    let start = (group?.index ?? 0) + 1;
    for (const { length } of group?.[1]?.split(',') ?? []) {
      pending.push(text.slice(0, group!.index) + text.slice(start, start + length) + text.slice(group!.index + group![0].length));
      start += length + 1;
    }
    if (done.length + pending.length > mostAlternatives) {
      throw new LimitError(`the pattern has more than ${mostAlternatives} alternatives, which is the limit`);
    }
  }
  return done;
}

function parseSegment(part: string, pattern: string): Segment {
  if (part === '**') return anyDepth;
  if (!/[*?[{\\]/.test(part)) return part;
  const invalid = (): never => {
    throw new ValueError(`${JSON.stringify(pattern)} is not a valid glob pattern`);
  };
  const literal = (char: string): string => `\\u{${char.codePointAt(0)!.toString(16)}}`;
  const source = part.replace(/\*+|\[(\^?)((?:\\.|[^\]\\])+)\]|\\(.)|./gsu, (token, negation: string, members?: string, escaped?: string) => {
    if (members) return `[${negation}${members.replace(/\\(.)|[^-]/gsu, (char, quoted?: string) => literal(quoted ?? char))}]`;
    if (escaped) return literal(escaped);
    if ('[{\\'.includes(token)) invalid();
    return token.startsWith('*') ? '.*' : token === '?' ? '.' : literal(token);
  });
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch {
    return invalid();
  }
}
