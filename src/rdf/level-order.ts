import type { Level, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';

/**
 * Levels from the top down. In a ragged tree depth does not tell, so a level waits for every level
 * that holds a parent of its nodes. Where levels nest both ways, the shallowest goes first.
 */
export function orderLevels(breadthFirst: readonly Node[]): Level[] {
  const found = new Map<Level, { depth: number; above: Set<Level> }>();
  const depths = new Map<Node, number>();
  for (const node of breadthFirst) {
    if (!node.parent) continue;
    const depth = (depths.get(node.parent) ?? 0) + 1;
    if (node.children.length > 0) depths.set(node, depth);
    const { above } = getOrCreate(found, node.level, () => ({ depth, above: new Set<Level>() }));
    if (node.parent.level !== node.level) above.add(node.parent.level);
  }
  const waiting = new Map(
    [...found].sort(([a, x], [b, y]) => x.depth - y.depth || (a.key < b.key ? -1 : 1)),
  );
  const ordered: Level[] = [];
  while (waiting.size > 0) {
    const entries = [...waiting];
    const free = entries.find(([, { above }]) => ![...above].some((up) => waiting.has(up)));
    const [level] = required(free ?? entries[0]);
    ordered.push(level);
    waiting.delete(level);
  }
  return ordered;
}
