import { membersOf } from '../model/box.js';
import { depthOf } from '../model/condition.js';
import type { Hierarchy, Level, Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { fold, plainValue } from '../model/language.js';
import type { Selection } from '../model/selection.js';
import { quote } from '../model/suggest.js';
import { isAxisNamed } from './axis.js';
import { lazySlice, outlineOf, type Slice } from './slice.js';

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

/** Whether a selection pages, filters, gives a range, or starts from nodes below the root. */
export function isBoundedSelection(selection: Selection, root: Node | undefined): boolean {
  const { first, last, from, to, keys, codes, names, refs, sids } = selection;
  const picks: readonly unknown[] | null | undefined = keys ?? codes ?? names ?? refs ?? sids;
  const rootNames = root?.about.filter(({ predicate }) => predicate === 'name') ?? [];
  const picksRoot =
    [root?.key, root?.ref, root?.sid].some((id) => picks?.includes(id)) ||
    rootNames.some(({ value }) => names?.some((name) => fold(name.trim()) === fold(value)));
  const isFiltered = !!selection.search?.trim() || !!selection.having?.length;
  return (
    isFiltered || (first ?? last) != null || (from != null && to != null) || (!!picks && !picksRoot)
  );
}

/**
 * A slice along a whole level of high cardinality gives only pages of its cells, so that the ten
 * largest of a million members can be asked for, but not all the million.
 */
export function guardSlice(slice: Slice, selections: readonly Selection[]): Slice {
  const { plan } = slice;
  for (const [at, axis] of (plan ? outlineOf(plan) : slice).axes.entries()) {
    const own = plan?.axes[at];
    const level = own?.level;
    const nodes =
      own && !level ? own.positions().flatMap(membersOf) : axis.nodes.map(({ node }) => node);
    const root = (level ?? nodes[0])?.hierarchy.root;
    if (selections.some((one) => isAxisNamed(axis, one.dimension) && isBoundedSelection(one, root)))
      continue;
    const refusal = level
      ? cardinalityErrorAt(level.hierarchy, level.depth)
      : cardinalityError(nodes);
    if (refusal) return pagedOnly(slice, refusal);
  }
  return slice;
}

export function pagedOnly(slice: Slice, refusal: KuutioError): Slice {
  const refuse = (): never => {
    throw refusal;
  };
  return lazySlice(() => slice, {
    get axes() {
      return refuse();
    },
    get grids() {
      return slice.plan ? refuse() : slice.grids;
    },
    grid: undefined,
    cell: refuse,
    read: () => Promise.reject(refusal),
    paged: { slice, refusal },
  });
}
