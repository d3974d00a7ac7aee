import { treeSoFar, type CubeView } from '../../catalogue/view.js';
import { MEASURE, type Hierarchy, type Node } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { totalNodeOf } from '../../model/find-nodes.js';
import { nameOf, propertyOf } from '../../model/language.js';
import type { Selection } from '../../model/selection.js';
import { isTime } from '../../model/time/is-time.js';
import { givesValues } from '../../model/tree.js';
import { selectNodes } from '../cardinality.js';
import { looksLikeTotal } from '../coordinate.js';
import { countChildren, sizeOfLevel } from '../live/members.js';
import type { Choice } from './pick.js';

interface Listing {
  readonly nodes: readonly Node[];
  /** The shortest way to ask for those nodes. */
  readonly selection: Selection;
  /** Set where they are only the first of those that were asked for: how many those are. */
  readonly clippedFrom?: number;
}

/** A choice with the nodes that it stands for. */
export interface Layer extends Choice, Listing {
  readonly view: CubeView;
}

const MAX_WHOLE = 20_000;
/** How many nodes a selection may list by key, and how many are kept of a list that is too long. */
const MAX_LISTED = 1000;

/** False for a root that only holds the other nodes, and for a folder of measures. */
export function hasFigures(view: CubeView, node: Node): boolean {
  if (node.hierarchy.dimension.key === MEASURE) return node.measure !== null;
  return givesValues(treeSoFar(view, node.hierarchy), node);
}

/** The start of a selection in a hierarchy. */
export function placeOf(hierarchy: Hierarchy): Selection {
  const { key, hierarchies } = hierarchy.dimension;
  return { dimension: key, ...(hierarchy !== hierarchies[0] && { hierarchy: hierarchy.key }) };
}

/** In a row or a column, a node stands for its children and itself. In a filter it stands alone. */
export function layerOf(view: CubeView, choice: Choice, isFilter: boolean): Layer {
  const { hierarchy, picked } = choice;
  const [place, first] = [placeOf(hierarchy), required(picked[0])];
  const keys = picked.map(({ key }) => key);
  // As in tiku, the root's level stands for the root.
  const kind = choice.kind === 'level' && first === hierarchy.root ? 'node' : choice.kind;
  const children = kind === 'node' && !isFilter ? countChildren({ view, node: first }) : 0;

  let listing: Listing = { selection: { ...place, keys }, nodes: picked };
  if (kind === 'level') {
    const selection = { ...place, level: first.level.key };
    listing = isFilter
      ? list(view, selection)
      : bySort(view, listOrClip(view, selection, sizeOfLevel(view, hierarchy, first.level)));
  } else if (children > 0) {
    const total = hasFigures(view, first) || undefined;
    listing = listOrClip(view, { ...place, keys, children: true, total }, children);
  }
  return { ...choice, view, kind, ...listing };
}

function list(view: CubeView, selection: Selection): Listing {
  return { selection, nodes: selectNodes(view, selection) };
}

/** A level of high cardinality is given only in pages, however small it is. */
function listOrClip(view: CubeView, selection: Selection, size: number): Listing {
  try {
    if (size <= MAX_WHOLE) return list(view, selection);
  } catch (error) {
    if (!(error instanceof KuutioError) || error.extensions.code !== 'LIMIT_EXCEEDED') throw error;
  }
  const page = list(view, { ...selection, first: MAX_LISTED });
  return size > MAX_LISTED ? { ...page, clippedFrom: size } : page;
}

/** Orders a stored level by `sort` and name, as tiku's URLs do. A selection has the tree's order. */
function bySort({ cube, language }: CubeView, listing: Listing): Listing {
  const hierarchy = listing.nodes[0]?.hierarchy;
  const isListable = !listing.clippedFrom && listing.nodes.length <= MAX_LISTED;
  if (!hierarchy || !isListable || isTime(hierarchy.dimension)) return listing;
  if (!cube.features.includes('PRECALCULATED')) return listing;
  const collator = new Intl.Collator([language.asked, 'en']);
  const rank = ({ about }: Node): number =>
    Number(propertyOf(about, 'sort', language) ?? Number.MAX_VALUE);
  const nodes = listing.nodes.toSorted(
    (a, b) => rank(a) - rank(b) || collator.compare(nameOf(a, language), nameOf(b, language)),
  );
  if (nodes.every((node, at) => node === listing.nodes[at])) return listing;
  return { nodes, selection: { ...placeOf(hierarchy), keys: nodes.map(({ key }) => key) } };
}

/** Whether a layer's nodes are the latest periods of their level. */
export function isLatest({ view, hierarchy, nodes }: Layer): boolean {
  const [first] = nodes;
  if (!first?.period) return false;
  const selection = { ...placeOf(hierarchy), level: first.level.key, last: nodes.length };
  const latest = new Set(selectNodes(view, selection));
  return nodes.every((node) => latest.has(node));
}

/**
 * Many files list a total beside its parts, and do not declare it. A longer name, such as
 * "Total emissions (kt)", often stands among nodes that are no parts of it.
 */
export function namedTotalOf({ view, hierarchy }: Layer): Node | null {
  const { dimension, root } = hierarchy;
  const isMain = hierarchy === dimension.hierarchies[0];
  if (!isMain || view.live || dimension.key === MEASURE) return null;
  if (totalNodeOf(treeSoFar(view, hierarchy))) return null;
  const top = { dimension: dimension.key, keys: [root.key], children: true, first: MAX_LISTED };
  const [total, rival] = selectNodes(view, top).filter((node) => looksLikeTotal(view, node));
  return total && !rival && nameOf(total, view.language).split(' ').length <= 2 ? total : null;
}
