// A formula needs a grid to move in, so the groups that are shown are laid out in some.
import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import { volumeOf, type Position } from '../../model/box.js';
import { ALWAYS, under } from '../../model/condition.js';
import type { Hierarchy, Node } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { allTogether } from '../../model/restart.js';
import { Grid } from '../grid.js';
import { openCut, positionOfCut } from './key-cuts.js';
import { memberAt } from './members.js';
import { hasFormula, type Group, type Grouping } from './read-groups.js';

/** A grid is halved until at least one in so many of its cells is a group. */
const MAX_CELLS_PER_GROUP = 8;

/** Fills in the values of the measures that have formulas. The groups' members must have been read. */
export async function workOutFormulas(grouping: Grouping, groups: readonly Group[]): Promise<void> {
  const { view, levels, measures } = grouping;
  const formulas = measures.filter(hasFormula);
  if (formulas.length === 0) return;
  // A dimension has one axis, for its deepest level. Its other hierarchies become cuts.
  const ofDimensions = groupBy([...levels.entries()], ([, level]) => level.hierarchy.dimension);
  const onAxes = [...ofDimensions.values()].map((own) =>
    own.reduce((a, b) => (b[1].depth > a[1].depth ? b : a)),
  );
  const others = [...levels.entries()].filter(([at]) => !onAxes.some(([own]) => own === at));
  const placed = groups.flatMap((group) => {
    const nodes = onAxes.flatMap(
      ([at, { hierarchy }]) => memberAt(view, hierarchy, required(group.paths[at])) ?? [],
    );
    return nodes.length === onAxes.length ? [{ group, nodes }] : [];
  });

  async function fill(some: readonly { group: Group; nodes: Node[] }[]): Promise<unknown> {
    const lists = onAxes.map((_, at) => [...new Set(some.map(({ nodes }) => required(nodes[at])))]);
    if (volumeOf(lists) > MAX_CELLS_PER_GROUP * some.length) {
      const half = some.length >> 1;
      return allTogether([some.slice(0, half), some.slice(half)].map(fill));
    }
    const { side, paths } = required(some[0]).group;
    const cuts = others.map(([at, { hierarchy }]) =>
      positionOfCut({ hierarchy, condition: under([required(paths[at])]) }),
    );
    const within = [...(side.within ?? []), ...cuts];
    const grid = new Grid(
      { ...view, split: { whole: view, side: { ...side, within } } },
      view.dimensions.map(({ hierarchies }) => wholeOf(view, hierarchies[0])),
      [...lists, formulas].map((nodes) => ({
        dimension: view.dimensions.indexOf(required(nodes[0]).hierarchy.dimension),
        nodes,
      })),
    );
    await grid.read();
    const offsets = lists.map(
      (nodes, at) =>
        new Map(nodes.map((node, place) => [node, place * required(grid.strides[at])])),
    );
    for (const { group, nodes } of some) {
      const start = nodes.reduce((sum, node, at) => sum + required(offsets[at]?.get(node)), 0);
      for (const [at, measure] of formulas.entries())
        group.values[measures.indexOf(measure)] = grid.stored(start + at).raw;
    }
    return undefined;
  }

  const alike = groupBy(placed, ({ group: { side, paths } }) =>
    JSON.stringify([side.inside, others.map(([at]) => paths[at])]),
  );
  await allTogether([...alike.values()].map(fill));
}

function wholeOf(view: CubeView, hierarchy: Hierarchy): Position {
  return treeSoFar(view, hierarchy).rootIsOpen
    ? hierarchy.root
    : positionOfCut(openCut(view, { hierarchy, condition: ALWAYS }));
}
