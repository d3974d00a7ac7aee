// The nodes of a dataset, each with who may see it.
import type { Guarded, IndexCard, IndexItem } from '../../model/catalogue-index.js';
import { MEASURE } from '../../model/dataset.js';
import type { DeclaredDimension, Described, Dimension, Node } from '../../model/dataset.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import { buildTree, ownLocks, type Locks } from '../../model/tree.js';
import { each, type Work } from '../../model/work.js';

/** What of a dataset is to be indexed. */
export interface IndexScope {
  /** The dataset's key. */
  readonly key: string;
  /** Those of each cube. */
  readonly dimensions: readonly (readonly DeclaredDimension[])[];
  /** By default every node is kept. */
  readonly keeps?: (node: Node) => boolean;
}

export interface PlacedNode {
  readonly node: Node;
  /** The same object for the nodes of a hierarchy that have the same locks. Null if it is not kept. */
  readonly guard: Guarded | null;
}

/** A node that several hierarchies have under the same locks is given once. */
export function* placeNodes(
  dimension: Dimension,
  cubes: readonly number[],
  { keeps = () => true }: IndexScope,
): Work<PlacedNode[]> {
  const placed: PlacedNode[] = [];
  const seen = new Set<string>();
  for (const { root } of dimension.hierarchies) {
    const guards = new Map<string, Guarded>();
    let generation: { node: Node; inherited: Locks }[] = [{ node: root, inherited: [] }];
    while (generation.length > 0) {
      const next: typeof generation = [];
      yield* each(generation, ({ node, inherited }) => {
        const locks = ownLocks(node) ?? inherited;
        for (const child of node.children) next.push({ node: child, inherited: locks });
        if (!keeps(node)) return void placed.push({ node, guard: null });
        const lockId = JSON.stringify(locks);
        if (seen.size === seen.add(`${lockId}${node.key} ${node.ref}`).size) return;
        const guard = getOrCreate(guards, lockId, () =>
          locks.length > 0 ? { cubes, locks } : { cubes },
        );
        placed.push({ node, guard });
      });
      generation = next;
    }
  }
  return placed;
}

export function itemOf({ key, about, code }: Described & { code?: string | null }): IndexItem {
  const names = about.flatMap(({ predicate, lang, value }) =>
    predicate === 'name' ? { lang, value } : [],
  );
  // What has neither a name nor a code is shown by its key.
  if (code == null) return names.length > 0 ? { key, names } : { key, names, code: key };
  return { key, names, code };
}

const NO_LANGUAGE = { asked: 'und', server: 'und' };

export function measuresIn(nodes: readonly PlacedNode[]): IndexCard['measures'] {
  const ofMeasures = nodes.filter(({ node: { hierarchy } }) => {
    const { key, hierarchies } = hierarchy.dimension;
    return key === MEASURE && hierarchy === hierarchies[0];
  });
  return [...groupBy(ofMeasures, ({ node }) => node.hierarchy)].flatMap(([hierarchy, own]) => {
    const guards = new Map(own.map(({ node, guard }) => [node, guard]));
    return buildTree(hierarchy, NO_LANGUAGE, 'all').listed.flatMap((node) => {
      const guard = guards.get(node);
      return node.measure && guard ? { ...itemOf(node), ...guard } : [];
    });
  });
}
