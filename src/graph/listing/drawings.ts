import type { Entry } from './list-entries.js';

/** An arrow points from a unit to its dependency. Excluded units are red. */
export function formatDot(entries: readonly Entry[]): string {
  const quote = (name: string): string => `"${name.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  const lines = entries.flatMap(({ name, dependencies, excluded }) => [
    `\t${quote(name)} ${excluded ? '[color=red]' : ''};`,
    ...dependencies.toSorted().map((dependency) => `\t${quote(name)} -> ${quote(dependency)};`),
  ]);
  return ['digraph {', ...lines, '}\n'].join('\n');
}

export function formatMermaid(entries: readonly Entry[]): string {
  const names = new Set([...entries.map(({ name }) => name), ...entries.flatMap(({ dependencies }) => dependencies)]);
  const ids = new Map([...names].map((name, index) => [name, `u${index}`]));
  const escape = (name: string): string => name.replace(/[^\p{L}\p{N} ./_-]/gu, (character) => `#${character.codePointAt(0)};`);
  return [
    'flowchart TD',
    ...[...ids].map(([name, id]) => `  ${id}["${escape(name)}"]`),
    ...entries.flatMap(({ name, dependencies }) => dependencies.toSorted().map((dependency) => `  ${ids.get(name)} --> ${ids.get(dependency)}`)),
    ...entries.filter(({ excluded }) => excluded).map(({ name }) => `  style ${ids.get(name)} stroke:red`),
    '',
  ].join('\n');
}
