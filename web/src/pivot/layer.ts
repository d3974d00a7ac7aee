import { codeOf } from '../api/client.js';
import type { Selection } from '../api/operations.generated.js';
import type { Member } from '../table/table.js';
import { anchorOf, dimensionOf, hierarchyOf, holdsValues, isTime, membersOf } from './cube.js';
import type { Anchor, Cube } from './cube.js';
import type { Choice, Zone } from './view.js';

interface Listing {
  readonly nodes: readonly Member[];
  /** The shortest way to ask the API for those nodes. */
  readonly selection: Selection;
  /** Set where they are only the first of those that were asked for. */
  readonly clipped?: { readonly from: number; readonly to: number };
}

/** A choice whose nodes have been looked up. */
export interface Layer extends Choice, Listing {
  /** The first node that is picked. */
  readonly anchor: Anchor;
}

const MAX_WHOLE = 20_000;
/** How many nodes a request may list by key, and how many are shown of a list that is too long. */
const MAX_LISTED = 1000;

export async function layerOf(cube: Cube, choice: Choice, zone: Zone): Promise<Layer> {
  const { hierarchy, picked } = choice;
  const dimension = dimensionOf(cube, choice.dimension);
  const place = { dimension: dimension.key, ...(hierarchy !== null && { hierarchy }) };
  const keys = picked.map(({ key }) => key);
  const anchor = await anchorOf(cube, { ...place, keys: keys.slice(0, 1) });
  // As in tiku, the root's level stands for the root.
  const kind = choice.kind === 'level' && anchor.ancestors.length === 0 ? 'node' : choice.kind;
  const isAxis = zone !== 'filters';

  let listing: Listing;
  if (kind === 'level' && isAxis) {
    const { key: level } = anchor.level;
    const size = hierarchyOf(dimension, hierarchy).levels.find(({ key }) => key === level)?.size;
    listing = await listOrClip(cube, { ...place, level }, size ?? 0);
    if (cube.features.includes('PRECALCULATED') && !isTime(dimension) && !listing.clipped) {
      listing = bySort(listing, place, cube.lang);
    }
  } else if (kind === 'node' && isAxis && anchor.childCount > 0) {
    const hasTotal = holdsValues(dimension, anchor.key, anchor.childCount);
    const selection = { ...place, keys, children: true, ...(hasTotal && { total: true }) };
    listing = await listOrClip(cube, selection, anchor.childCount);
  } else {
    listing = await list(cube, {
      ...place,
      ...(kind === 'level' ? { level: anchor.level.key } : { keys }),
    });
  }
  return { ...choice, kind, anchor, ...listing };
}

async function list(cube: Cube, selection: Selection): Promise<Listing> {
  return { selection, nodes: await membersOf(cube, selection) };
}

/** The API gives a level of high cardinality only in pages, however small it is. */
async function listOrClip(cube: Cube, selection: Selection, size: number): Promise<Listing> {
  try {
    if (size <= MAX_WHOLE) return await list(cube, selection);
  } catch (error) {
    if (codeOf(error) !== 'LIMIT_EXCEEDED') throw error;
  }
  const page = await list(cube, { ...selection, first: MAX_LISTED });
  return size > MAX_LISTED ? { ...page, clipped: { from: size, to: MAX_LISTED } } : page;
}

/** Orders a level by `sort` and name, as tiku's URLs do. The API lists it in the tree's order. */
function bySort(listing: Listing, place: Selection, lang: string): Listing {
  const collator = new Intl.Collator([lang, 'en']);
  const rank = ({ sort }: Member): number => Number(sort ?? Number.MAX_VALUE);
  const nodes = listing.nodes.toSorted(
    (a, b) => rank(a) - rank(b) || collator.compare(a.name, b.name),
  );
  const isSame = nodes.every((node, at) => node === listing.nodes[at]);
  if (isSame || nodes.length > MAX_LISTED) return listing;
  return { nodes, selection: { ...place, keys: nodes.map(({ key }) => key) } };
}
