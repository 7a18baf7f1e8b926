// Versions and constraints as HashiCorp's tools read them: `>= 1.4, < 2.0`, `~> 1.2.3`, `!= 1.5.0`.
import { TfoError } from '../host/errors.js';

interface Version {
  readonly numbers: readonly number[];
  readonly prerelease: string | undefined;
}

const versionPattern = /^v?(\d+(?:\.\d+)*)(?:-?([A-Za-z][\w.~-]*)|-([\w.~-]+))?(?:\+[\w.~-]+)?$/;

export function isVersion(text: string): boolean {
  return versionPattern.test(text);
}

/** Throws if either is malformed. A prerelease satisfies an ordering only if that names a prerelease of the same version. */
export function satisfies(version: string, constraint: string): boolean {
  const actual = parseVersion(version);
  const results = constraint.split(',').map((part) => {
    const [, operator = '=', text = ''] = /^\s*(~>|>=|<=|!=|=|>|<)?\s*(.*?)\s*$/s.exec(part)!;
    if (!isVersion(text)) throw new TfoError(`"${constraint}" is not a version constraint such as ">= 1.6, < 2.0".`);
    return holds(actual, operator, parseVersion(text));
  });
  return results.every(Boolean);
}

export function compareVersions(left: string, right: string): number {
  return compare(parseVersion(left), parseVersion(right));
}

function holds(actual: Version, operator: string, wanted: Version): boolean {
  const order = compare(actual, wanted);
  if (operator === '=') return order === 0;
  if (operator === '!=') return order !== 0;
  if (actual.prerelease !== undefined && (wanted.prerelease === undefined || compareNumbers(actual, wanted) !== 0)) return false;
  if (operator === '~>') return order >= 0 && wanted.numbers.slice(0, -1).every((number, index) => number === (actual.numbers[index] ?? 0));
  return (operator.includes('=') && order === 0) || (operator.startsWith('>') ? order > 0 : order < 0);
}

function parseVersion(text: string): Version {
  const match = versionPattern.exec(text);
  if (!match) throw new TfoError(`"${text}" is not a version.`);
  return { numbers: match[1]!.split('.').map(Number), prerelease: match[2] ?? match[3] };
}

function compare(left: Version, right: Version): number {
  const order = compareNumbers(left, right);
  if (order !== 0 || left.prerelease === right.prerelease) return order;
  if (left.prerelease === undefined || right.prerelease === undefined) return left.prerelease === undefined ? 1 : -1;
  return left.prerelease.localeCompare(right.prerelease, 'en', { numeric: true });
}

function compareNumbers(left: Version, right: Version): number {
  for (let index = 0; index < Math.max(left.numbers.length, right.numbers.length); index++) {
    const difference = (left.numbers[index] ?? 0) - (right.numbers[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
