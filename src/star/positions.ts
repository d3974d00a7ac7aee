import { membersOf, type Position } from '../model/box.js';
import type { Dimension, Hierarchy, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import type { Path, StarDimension, StarHierarchy } from '../model/star.js';
import type { Cut, Group } from '../sql/star/conditions.js';

/** What each of a cube's dimensions was built from, in the cube's order. */
export type Origins = ReadonlyMap<Dimension, StarDimension>;

export function memberPathOf(node: Node): Path {
  return node.parent ? [...memberPathOf(node.parent), node.code] : [];
}

export function hierarchyOf(position: Position): Hierarchy {
  return required(membersOf(position)[0]).hierarchy;
}

export function originOf(origins: Origins, hierarchy: Hierarchy): StarHierarchy {
  const { dimension } = hierarchy;
  return required(origins.get(dimension)?.hierarchies[dimension.hierarchies.indexOf(hierarchy)]);
}

/** Whether a position holds every fact, those that no join finds a member for too. */
export function isWhole(position: Position): boolean {
  return membersOf(position).some((node) => !node.parent);
}

export function cutsOf(origins: Origins, positions: readonly Position[]): Cut[] {
  return positions
    .filter((position) => !isWhole(position))
    .map((position) => ({
      hierarchy: originOf(origins, hierarchyOf(position)),
      paths: membersOf(position).map(memberPathOf),
    }));
}

const codeCounts = new WeakMap<Hierarchy, number[]>();

/** The group that holds some nodes of one level. A condition that would drop no member is not made. */
export function groupOf(origins: Origins, nodes: readonly Node[]): Group {
  const { hierarchy } = required(nodes[0]);
  const counts = getOrCreate(codeCounts, hierarchy, () =>
    codesByLevel(hierarchy.nodes.values()).map((codes) => codes.size),
  );
  return {
    hierarchy: originOf(origins, hierarchy),
    codes: codesByLevel(nodes).map((codes, at) => (codes.size === counts[at] ? null : [...codes])),
  };
}

function codesByLevel(nodes: Iterable<Node>): Set<string | null>[] {
  const codes: Set<string | null>[] = [];
  for (const node of nodes)
    memberPathOf(node).forEach((code, at) => (codes[at] ??= new Set()).add(code));
  return codes;
}
