// A source may ask for more decimals at some nodes of any dimension, as PX does with PRECISION.
import type { Hierarchy, Node } from '../model/dataset.js';
import { plainValue } from '../model/language.js';
import { getOrCreate } from '../model/maps.js';
import { CELL_DECIMALS } from '../rdf/vocabulary.js';

interface Precisions {
  readonly byNode: ReadonlyMap<Node, number>;
  /** For a node that says nothing, such as a sum of the others. */
  readonly most: number;
}

const known = new WeakMap<Hierarchy, Precisions>();

function precisionsIn({ nodes }: Hierarchy): Precisions {
  const byNode = new Map<Node, number>();
  let most = 0;
  for (const node of nodes.values()) {
    const own = plainValue(node.about, CELL_DECIMALS);
    if (own === null) continue;
    byNode.set(node, Number(own));
    most = Math.max(most, Number(own));
  }
  return { byNode, most };
}

/** The fewest decimals that the cells at a node are shown with. */
export function precisionAt(node: Node): number {
  const { byNode, most } = getOrCreate(known, node.hierarchy, () => precisionsIn(node.hierarchy));
  return byNode.get(node) ?? most;
}
