// Semantic versions and Sprig's ranges, such as "^1.2, != 1.4.x || 2 - 3".
import { fn, type TemplateFunctions } from '../function.js';
import { compareStrings, GoObject, type TemplateValue } from '../value.js';

export const semverFunctions: TemplateFunctions = {
  semver: fn(['string'], parseVersion),
  semverCompare: fn(['string', 'string'], (range, text) => satisfies(parseVersion(text), range)),
};

class Version extends GoObject {
  readonly typeName = '*semver.Version';

  constructor(
    readonly numbers: readonly bigint[],
    readonly prerelease = '',
    readonly metadata = '',
    readonly original = numbers.join('.'),
  ) {
    super();
  }

  /** Looks only at the first `precision` numbers when that is less than three. */
  compare(other: Version, precision = 3): number {
    const at = this.numbers.slice(0, precision).findIndex((number, index) => number !== other.numbers[index]);
    if (at >= 0) return this.numbers[at]! < other.numbers[at]! ? -1 : 1;
    return precision < 3 ? 0 : Math.sign(comparePrereleases(this.prerelease, other.prerelease));
  }

  member(name: string, [other]: readonly TemplateValue[]): TemplateValue | undefined {
    const [major = 0n, minor = 0n, patch = 0n] = this.numbers;
    const order = other instanceof Version ? this.compare(other) : undefined;
    const members: Record<string, TemplateValue> =
      order === undefined
        ? {
            Major: major, Minor: minor, Patch: patch,
            Prerelease: this.prerelease, Metadata: this.metadata, Original: this.original, String: this.toString(),
            IncMajor: new Version([major + 1n, 0n, 0n]),
            IncMinor: new Version([major, minor + 1n, 0n]),
            IncPatch: new Version([major, minor, this.prerelease ? patch : patch + 1n]),
          }
        : { Compare: BigInt(order), LessThan: order < 0, LessThanEqual: order <= 0, GreaterThan: order > 0, GreaterThanEqual: order >= 0, Equal: order === 0 };
    return Object.hasOwn(members, name) ? members[name] : undefined;
  }

  toString(): string {
    return this.numbers.join('.') + (this.prerelease && `-${this.prerelease}`) + (this.metadata && `+${this.metadata}`);
  }
}

function parseVersion(text: string): Version {
  const match = /^v?(\d{1,19})(?:\.(\d{1,19}))?(?:\.(\d{1,19}))?(?:-([\dA-Za-z.-]+))?(?:\+([\dA-Za-z.-]+))?$/.exec(text);
  if (!match) throw new Error(`invalid semantic version "${text}"`);
  return new Version([1, 2, 3].map((group) => BigInt(match[group] ?? 0)), match[4], match[5], text);
}

function comparePrereleases(left: string, right: string): number {
  if (left === '' || right === '') return right.length - left.length;
  const [first, second] = [left.split('.'), right.split('.')];
  const at = first.findIndex((part, index) => part !== second[index]);
  const [one, other] = [first[at], second[at]];
  if (one === undefined || other === undefined) return first.length - second.length;
  const [oneIsNumber, otherIsNumber] = [/^\d+$/.test(one), /^\d+$/.test(other)];
  return oneIsNumber && otherIsNumber ? Number(one) - Number(other) : Number(otherIsNumber) - Number(oneIsNumber) || compareStrings(one, other);
}

function satisfies(version: Version, range: string): boolean {
  const alternatives = range.split('||').map((alternative) => {
    const spelled = alternative.replace(/\s+/g, ' ').replace(/(?<![^ ,])([^ ,]+) - /g, '>=$1 <=').replace(/([<>=~^]) /g, '$1');
    return spelled.trim().split(/[ ,]+/).map((condition) => meets(version, condition, range));
  });
  return alternatives.some((results) => results.every(Boolean));
}

function meets(version: Version, condition: string, range: string): boolean {
  const match = /^(|=|!=|>|<|>=|=>|<=|=<|~>?|\^)v?((?:\d+|[xX*])(?:\.(?:\d+|[xX*])){0,2})([-+].+)?$/.exec(condition);
  if (!match) throw new Error(`improper constraint: ${range}`);
  const [, operator = '', numbers = '', suffix = ''] = match;
  const given = /^[\d.]*/.exec(numbers)![0].split('.').filter(Boolean);
  const bound = parseVersion((given.join('.') || '0') + suffix);
  const order = version.compare(bound, given.length);
  // A prerelease meets only a condition that names one.
  if (version.prerelease && !bound.prerelease) return false;
  if (operator === '!=') return order !== 0;
  if (operator === '<' || operator === '>=' || operator === '=>') return version.compare(bound) < 0 === (operator === '<');
  if (operator === '>' || operator === '<=' || operator === '=<') return order > 0 === (operator === '>');
  if (version.compare(bound) < 0) return false;
  if (operator === '' || operator === '=') return order === 0;
  if (operator !== '^' && numbers === '0.0.0') return true;
  const fixed = operator === '^' ? bound.numbers.findIndex((number) => number > 0n) + 1 || 3 : 2;
  return given.slice(0, fixed).every((number, index) => BigInt(number) === version.numbers[index]);
}
