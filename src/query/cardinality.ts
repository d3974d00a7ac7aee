import type { CubeView } from '../catalogue/view.js';
import { membersOf } from '../model/box.js';
import { cardinalityError, cardinalityErrorAt, limitCardinality } from '../model/cardinality.js';
import type { Node } from '../model/dataset.js';
import type { KuutioError } from '../model/errors.js';
import { fold } from '../model/language.js';
import type { Selection } from '../model/selection.js';
import { isAxisNamed } from './axis.js';
import { emptyCoordinate, hierarchyFor, selectFrom } from './coordinate.js';
import { lazySlice, outlineOf } from './slice-plan.js';
import type { Slice } from './slice.js';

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

/** The nodes that a selection stands for, unless they are a whole level of high cardinality. */
export function selectNodes(view: CubeView, selection: Selection): Node[] {
  const isBounded = isBoundedSelection(selection, hierarchyFor(view, selection).root);
  const nodes = selectFrom(view, emptyCoordinate(view), selection, !isBounded);
  return limitCardinality(nodes, isBounded);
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
