// The nodes that have shapes, as one caller sees them.
import { treeSoFar, type CubeView, type NodeView } from '../catalogue/view.js';
import { limitCardinality } from '../model/cardinality.js';
import type { Hierarchy, Level, Node } from '../model/dataset.js';
import { together } from '../model/restart.js';
import { childrenOf } from '../query/live/members.js';
import { layerAt } from './level-shapes.js';
import { shapeOf } from './shapes.js';

/** A node's GeoJSON geometry. */
export function shapeOfNode({ view, node }: NodeView): unknown {
  const layer = layerAt(view, node.hierarchy, node.level);
  return layer && shapeOf(layer, node);
}

export function hasShapes(view: CubeView, hierarchy: Hierarchy, level: Level): boolean {
  const layer = layerAt(view, hierarchy, level);
  if (!layer) return false;
  const nodes = treeSoFar(view, hierarchy).onLevel.get(level) ?? [];
  return nodes.some((node) => shapeOf(layer, node));
}

export function placesUnder({ view, node }: NodeView): readonly Node[] {
  const { hierarchy } = node;
  const mapped = hierarchy.levels.filter((level) => layerAt(view, hierarchy, level));
  // A star's levels follow each other, and those below the last with shapes need not be read.
  const isLast = ({ level }: Node): boolean =>
    mapped.length === 0 ||
    (view.live !== undefined &&
      mapped.every((one) => hierarchy.levels.indexOf(one) <= hierarchy.levels.indexOf(level)));
  const under = (parent: Node): Node[] =>
    together(isLast(parent) ? [] : childrenOf({ view, node: parent }), (child) => {
      const inner = shapeOfNode({ view, node: child }) ? [] : under(child);
      return inner.length === 0 && mapped.includes(child.level) ? [child] : inner;
    }).flat();
  const places = under(node);
  const [only, second] = places;
  const inner = only && !second ? placesUnder({ view, node: only }) : [];
  return inner.length > 0 ? inner : limitCardinality(places, false);
}
