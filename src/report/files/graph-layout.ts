// Places units in columns by depth, each connected group on its own, and packs the groups in rows.
import type { ReportedUnit } from '../run-report.js';

export interface Box {
  x: number;
  y: number;
  readonly width: number;
  readonly label: string;
}

/** Units that depend on one another. */
export interface Group {
  readonly members: readonly number[];
  /** What all their names start with. It is written once, above them. */
  readonly folder: string;
  x: number;
  y: number;
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  /** One for each unit, in the same order. */
  readonly boxes: readonly Box[];
  /** The positions of a dependency and of its dependent. */
  readonly edges: readonly (readonly [number, number])[];
  readonly groups: readonly Group[];
  readonly width: number;
  readonly height: number;
}

export const boxHeight = 24;
const [rowStep, columnGap, groupGap, captionHeight, characterWidth, longestLabel] = [32, 56, 40, 22, 7.3, 40];

export function layOutGraph(units: readonly ReportedUnit[]): Layout {
  const positions = new Map(units.map(({ name }, index) => [name, index]));
  const parents = units.map(({ dependencies }) => dependencies.flatMap((name) => positions.get(name) ?? []));
  const edges = parents.flatMap((list, child) => list.map((parent) => [parent, child] as const));
  const children = units.map((): number[] => []);
  for (const [parent, child] of edges) children[parent]!.push(child);
  const depths = depthsOf(parents, children);
  const boxes: Box[] = [];

  const placeGroup = (members: number[]): Group => {
    const folder = members.length > 1 ? commonFolder(members.map((member) => units[member]!.name)) : '';
    const labelOf = (member: number): string => shorten(units[member]!.name.slice(folder.length));
    const columns: number[][] = [];
    for (const member of members) (columns[depths[member]!] ??= []).push(member);
    const top = folder === '' ? 0 : captionHeight;
    let [x, height] = [0, 0];
    for (const column of columns.filter(Boolean)) {
      // Level with its dependencies, a unit's edges cross fewer others.
      const levels = new Map(column.map((member) => [member, average(parents[member]!.map((parent) => boxes[parent]?.y ?? 0))]));
      column.sort((a, b) => levels.get(a)! - levels.get(b)! || a - b);
      const width = column.reduce((most, member) => Math.max(most, textWidth(labelOf(member))), 0) + 20;
      column.forEach((member, row) => (boxes[member] = { x, y: top + row * rowStep, width, label: labelOf(member) }));
      x += width + columnGap;
      height = Math.max(height, top + column.length * rowStep);
    }
    return { members, folder, x: 0, y: 0, width: Math.max(x - columnGap, textWidth(folder)), height };
  };

  const groups = connectedGroups(parents, children).map(placeGroup).sort((a, b) => b.height - a.height);
  const size = packInRows(groups);
  for (const { members, x, y } of groups) {
    for (const member of members) Object.assign(boxes[member]!, { x: boxes[member]!.x + x, y: boxes[member]!.y + y });
  }
  return { boxes, edges, groups, ...size };
}

function packInRows(groups: readonly Group[]): { width: number; height: number } {
  const area = groups.reduce((sum, group) => sum + (group.width + groupGap) * (group.height + groupGap), 0);
  const rowWidth = Math.max(1200, Math.sqrt(area * 2));
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const group of groups) {
    if (x > 0 && x + group.width > rowWidth) [x, y] = [0, height + (group.height > rowStep ? groupGap : 0)];
    Object.assign(group, { x, y });
    [width, height] = [Math.max(width, x + group.width), Math.max(height, y + group.height)];
    x += group.width + groupGap;
  }
  return { width, height };
}

/** With its final slash. */
function commonFolder(names: readonly string[]): string {
  let folder = names[0]!.slice(0, names[0]!.lastIndexOf('/') + 1);
  while (!names.every((name) => name.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, '');
  return folder;
}

function shorten(label: string): string {
  return label.length > longestLabel ? `…${label.slice(1 - longestLabel)}` : label;
}

function textWidth(text: string): number {
  return Math.ceil(text.length * characterWidth);
}

function average(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
}

/** The length of the longest chain of dependencies below each unit. */
function depthsOf(parents: readonly number[][], children: readonly number[][]): number[] {
  const depths = parents.map(() => 0);
  const unplaced = parents.map(({ length }) => length);
  const ready = unplaced.flatMap((count, index) => (count === 0 ? [index] : []));
  for (const parent of ready) {
    for (const child of children[parent]!) {
      depths[child] = Math.max(depths[child]!, depths[parent]! + 1);
      if (--unplaced[child]! === 0) ready.push(child);
    }
  }
  return depths;
}

function connectedGroups(parents: readonly number[][], children: readonly number[][]): number[][] {
  const seen = new Set<number>();
  const groups: number[][] = [];
  for (const start of parents.keys()) {
    if (seen.has(start)) continue;
    const group = new Set([start]);
    for (const member of group) {
      seen.add(member);
      for (const neighbour of [...parents[member]!, ...children[member]!]) group.add(neighbour);
    }
    groups.push([...group]);
  }
  return groups;
}
