import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitIntoParts } from '../../../src/ci/pipeline/parts.js';
import { graphOf, shapes } from './graphs.js';

test('each unit is in one part, and each selected ancestor is planned with it and applied before it', () => {
  const node = fc.record({ picks: fc.array(fc.oneof(fc.nat(2), fc.nat(100)), { maxLength: 2 }), selected: fc.nat(5) });
  fc.assert(
    fc.property(fc.array(node, { maxLength: 60, size: 'max' }), fc.integer({ min: 1, max: 12 }), (nodes, count) => {
      const graph = graphOf(nodes.length, (index) => nodes[index].picks.filter((pick) => pick < index), (index) => nodes[index].selected > 0);
      const parts = splitIntoParts(graph, count);
      const owners = new Map(parts.flatMap((part) => part.units.map((name) => [name, part])));
      expect(parts.length).toBeLessThanOrEqual(count);
      expect(parts.flatMap(({ units }) => units).sort()).toEqual(graph.units.map(({ name }) => name).sort());
      for (const [name, part] of owners) {
        const ancestors = new Set(graph.order.get(`/${name}`));
        for (const dir of ancestors) for (const next of graph.order.get(dir)!) ancestors.add(next);
        for (const dir of ancestors) {
          const other = owners.get(dir.slice(1)) ?? part;
          expect(other === part || (other.shared && !part.shared && part.after.includes(other.id) && part.upstream.includes(dir.slice(1)))).toBe(true);
        }
      }
    }),
    { numRuns: 300 },
  );
});

test('a unit that everything depends on goes first, and a chain stays whole', () => {
  const parts = splitIntoParts(graphOf(2000, shapes.hub), 21);
  expect(parts.map(({ shared }) => shared)).toEqual([true, ...Array(20).fill(false)]);
  expect(Math.max(...parts.map(({ units }) => units.length))).toBe(100);
  expect(splitIntoParts(graphOf(2000, shapes.chain), 21)).toHaveLength(1);
});
