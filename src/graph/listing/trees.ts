import type { Entry } from './list-entries.js';

interface Branch {
  readonly label: string;
  readonly children: Branch[];
}

export function formatFolderTree(entries: readonly Entry[]): string {
  const roots: Branch[] = [];
  const branches = new Map<string, Branch>();
  for (const { name } of entries.filter((entry) => entry.name !== '.')) {
    let [siblings, path] = [roots, ''];
    for (const label of name.split('/')) {
      path += `/${label}`;
      if (!branches.has(path)) siblings.push(branches.set(path, { label, children: [] }).get(path)!);
      siblings = branches.get(path)!.children;
    }
  }
  return draw(roots);
}

/** Each unit stands under every unit that it depends on. Its own dependents are drawn once, since repeating them grows exponentially. */
export function formatDependencyTree(entries: readonly Entry[]): string {
  const branches = new Map(entries.map(({ name }): [string, Branch] => [name, { label: name, children: [] }]));
  const roots: Branch[] = [];
  for (const { name, dependencies } of entries) {
    const parents = dependencies.toSorted().flatMap((dependency) => branches.get(dependency) ?? []);
    for (const parent of parents.slice(0, -1)) parent.children.push({ label: name, children: [] });
    (parents.at(-1)?.children ?? roots).push(branches.get(name)!);
  }
  return draw(roots);
}

function draw(roots: readonly Branch[]): string {
  const lines = ['.'];
  const framesOf = (branches: readonly Branch[], indent: string): { branch: Branch; indent: string; last: boolean }[] =>
    branches.map((branch, index) => ({ branch, indent, last: index === branches.length - 1 })).reverse();
  const pending = framesOf(roots, '');
  for (let frame = pending.pop(); frame; frame = pending.pop()) {
    const { branch, indent, last } = frame;
    lines.push(`${indent}${last ? '╰── ' : '├── '}${branch.label}`);
    for (const child of framesOf(branch.children, indent + (last ? '    ' : '│   '))) pending.push(child);
  }
  return `${lines.join('\n')}\n`;
}
