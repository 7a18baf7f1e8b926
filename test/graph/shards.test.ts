import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packShards } from '../../src/graph/shards.js';
import { estate, makeProject } from './project.js';

test('shards cover the selection once, keep dependent units together, are balanced and ignore input order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 6 }), { maxLength: 20 }), fc.integer({ min: 1, max: 6 }), (sizes, count) => {
      const units = sizes.flatMap((size, group) => Array.from({ length: size }, (_, at) => ({ dir: `${group}/${at}`, name: `${group}/${at}`, group, at })));
      const order = new Map(units.map(({ dir, group, at }) => [dir, at === 0 ? [] : [`${group}/${at - 1}`]]));
      const shards = packShards({ units, order }, count);
      expect(shards.flat().map(({ dir }) => dir).sort()).toEqual([...order.keys()].sort());
      expect(shards.flatMap((shard) => [...new Set(shard.map(({ group }) => group))])).toHaveLength(sizes.length);
      const loads = shards.map(({ length }) => length);
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(0, ...sizes));
      expect(packShards({ units: units.toReversed(), order }, count).map((shard) => shard.toReversed())).toEqual(shards);
    }),
  );
});

test('units joined through an unselected one share a shard; a shared unselected dependency joins nothing', async () => {
  const project = makeProject(estate);
  const shard = (part: string) => project.names({ filters: ['vpc', 'api'], shard: part });
  expect([await shard('1/3'), await shard('2/3'), await shard('3/3')]).toEqual([['dev/apps/api', 'dev/vpc'], ['prod/apps/api', 'prod/vpc'], []]);
  for (const bad of ['0/2', '3/2', '2', '1/99999999999']) await expect(shard(bad)).rejects.toThrow('--shard takes K/N');
});
