import type { NodeAddress } from '../model/catalogue-index.js';
import { pathOfKey } from '../model/star.js';
import { notFound, quote } from '../model/suggest.js';
import type { ListedCube } from './listed.js';
import { withCube, type NodeView } from './view.js';

/** A node that the index told of, from its loaded dataset. */
export function loadNode(cube: ListedCube, address: NodeAddress): Promise<NodeView> {
  return withCube(cube, (view) => {
    const hierarchy = view.dimensions
      .find(({ key }) => key === address.dimension)
      ?.hierarchies.find(({ key }) => key === (address.hierarchy ?? key));
    if (hierarchy) view.live?.membersOf(hierarchy)?.readLevels(pathOfKey(address.key).length);
    const node = hierarchy?.nodes.get(address.key);
    if (node && view.tree(node.hierarchy).entries.has(node)) return { view, node };
    throw notFound(`Dimension ${quote(address.dimension)} has no node`, address.key, []);
  });
}
