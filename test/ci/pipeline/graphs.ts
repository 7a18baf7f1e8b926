import type { SelectedUnit } from '../../../src/graph/selection.js';

/** A selection of units in which unit `index` depends on the lower numbers that `needs` gives. */
export function graphOf(size: number, needs: (index: number) => number[], selected = (_index: number) => true) {
  const nameOf = (index: number) => `live/account-${Math.floor(index / 200)}/eu-west-1/env-${Math.floor(index / 20)}/services/unit-${index}`;
  const all = Array.from({ length: size }, (_, index) => ({ dir: `/${nameOf(index)}`, name: nameOf(index), dependencies: needs(index).map((other) => `/${nameOf(other)}`) }));
  return { units: all.filter((_, index) => selected(index)) as SelectedUnit[], order: new Map(all.map(({ dir, dependencies }) => [dir, dependencies])) };
}

export const shapes: Record<string, (index: number) => number[]> = {
  independent: () => [],
  chain: (index) => (index > 0 ? [index - 1] : []),
  environments: (index) => (index % 20 > 0 ? [index - (index % 20)] : []),
  hub: (index) => (index === 0 ? [] : [index % 20 > 0 ? index - (index % 20) : 0]),
  'many hubs': (index) => (index < 100 ? [] : [index % 100, (index + 1) % 100]),
};

export const oddNames = ['with space', `it's "quoted"`, '$(touch made)', '`touch made`;x', '${{ github.token }}', '-dash: #é 100%', 'a*'];
