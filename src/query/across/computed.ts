import { measureTree, type CubeView, type NodeView } from '../../catalogue/view.js';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import type { Selection } from '../../model/selection.js';
import { subtree } from '../../model/tree.js';
import { addMeasures, type Computed, type Inputs } from '../computed/measures.js';
import type { FoundMeasure } from './slice.js';

/**
 * The cube of the computed measures. It has only the dimensions that are selected, since a move
 * along any other would take some of a formula's inputs with it and leave the rest behind.
 */
export function computedAcross(
  measures: readonly FoundMeasure[],
  widened: ReadonlyMap<CubeView, CubeView>,
  computed: readonly Computed[],
  selections: { by: readonly Selection[]; where: readonly Selection[] },
): CubeView {
  const cubes = [...widened.values()];
  const stored = required(measures[0]).view;
  const lead = required(widened.get(stored));
  const shared = new Set(lead.widened?.shared.values());
  const features = lead.cube.features.filter((one) =>
    cubes.every(({ cube }) => cube.features.includes(one)),
  );
  const view: CubeView = {
    ...lead,
    cube: { ...lead.cube, features, contents: () => lead.cube.contents() },
    // Its only stored cells would be at the root of the measures, and no cube has those.
    backend: { read: (boxes) => Promise.resolve(boxes.map(() => ({ raw: [] }))) },
    dimensions: lead.dimensions.filter((one) => shared.has(one) || one.key === MEASURE),
    tree: (hierarchy, depth) =>
      hierarchy.dimension.key === MEASURE ? bare : lead.tree(hierarchy, depth),
    widened: lead.widened && { ...lead.widened, own: (position) => position },
  };
  const bare = subtree(measureTree(lead), (node) => !node.parent);
  const named = (by: 'aliases' | 'names', name: string): NodeView[] =>
    measures
      .filter((measure) => measure[by].includes(name))
      .map(({ view: own, node }) => ({ view: required(widened.get(own)), node }));
  const inputs: Inputs = {
    find: (name) =>
      named('aliases', name).length > 0 ? named('aliases', name) : named('names', name),
    names: () => measures.flatMap(({ aliases, names }) => [...aliases, ...names]),
  };
  const asked = { measures: measures.flatMap(({ refs }) => refs), ...selections };
  return addMeasures(view, computed, inputs, { cubes, stored, asked });
}
