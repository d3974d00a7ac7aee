import { depthOf } from './condition.js';
import type { Hierarchy, Level, Node } from './dataset.js';
import { KuutioError } from './errors.js';
import { plainValue } from './language.js';
import { quote } from './suggest.js';

/** Why some nodes may not be listed whole, if they reach a level of high cardinality. */
export function cardinalityError(nodes: readonly Node[]): KuutioError | undefined {
  const hierarchy = nodes[0]?.hierarchy;
  if (!hierarchy?.levels.some(isHigh)) return undefined;
  return cardinalityErrorAt(
    hierarchy,
    nodes.reduce((most, node) => Math.max(most, depthOf(node)), 0),
  );
}

function isHigh({ about }: Level): boolean {
  return plainValue(about, 'cardinality') === 'high';
}

export function cardinalityErrorAt(hierarchy: Hierarchy, depth: number): KuutioError | undefined {
  const high = hierarchy.levels.slice(0, depth).find(isHigh);
  if (!high) return undefined;
  return new KuutioError(
    'LIMIT_EXCEEDED',
    `Level ${quote(high.key)} of dimension ${quote(hierarchy.dimension.key)} has a high ` +
      'cardinality. Page it with `first`, or select a node above it.',
  );
}

/** Gives the nodes back, unless they are unbounded and of high cardinality. */
export function limitCardinality<Nodes extends readonly Node[]>(
  nodes: Nodes,
  isBounded: boolean,
): Nodes {
  const refusal = isBounded ? undefined : cardinalityError(nodes);
  if (refusal) throw refusal;
  return nodes;
}
