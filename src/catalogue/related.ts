// The cubes that share concepts with one, found from the cards alone.
import type { IndexItem } from '../model/catalogue-index.js';
import { conceptCounter, type ConceptCounter } from '../model/concept-sets.js';
import { getOrCreate } from '../model/maps.js';
import type { Work } from '../model/work.js';
import { isReadable } from './access.js';
import { whenIndexed } from './index-stores.js';
import { dimensionsIn, indexOfCube, isShownIn, type IndexedCube } from './indexed-cube.js';
import { indexedDatasets, type IndexedDataset } from './indexed.js';
import type { KnownCube, ListedCube } from './listed.js';
import { currentDatasets } from './listing.js';
import { updatedAt } from './notes.js';
import { lineOf, placingIn } from './topics.js';

/** A dimension of the cube that was asked about, and how much of it another cube has. */
export interface Overlap {
  readonly dimension: IndexItem;
  readonly count: number;
  readonly total: number;
}

export interface RelatedCube {
  readonly cube: KnownCube;
  /** Only those that are not empty. */
  readonly overlaps: readonly Overlap[];
}

interface OwnDimension extends ConceptCounter {
  readonly dimension: IndexItem;
}

/** A table's page asks for this beside its figures, which must not wait for a whole office's index. */
const PATIENCE_SECONDS = 1;
/** What each subject or topic that two cubes are both under adds to a score, as a share of it. */
const PER_COMMON_TOPIC = 0.25;

/** The current cubes whose cells the caller may read, the closest first. */
export async function relatedTo(listed: ListedCube): Promise<RelatedCube[]> {
  if (listed.locked) return [];
  const { catalogue, version } = listed.owner.entry;
  await whenIndexed(catalogue, [version], PATIENCE_SECONDS);
  const own = ownDimensions(await indexOfCube(listed));
  if (own.length === 0) return [];

  const versions = currentDatasets(catalogue).map((entry) => entry.version);
  await whenIndexed(catalogue, versions, PATIENCE_SECONDS);
  const [datasets, placeOf] = await Promise.all([indexedDatasets(catalogue), placingIn(catalogue)]);
  const { requestContext } = catalogue;
  const found = await requestContext.timedInTurns(overlapping(own, datasets, listed.path));
  const line = lineOf(placeOf(listed.owner.entry).topic);
  return requestContext.timedInTurn(() =>
    closestFirst(
      found,
      ({ owner }) => lineOf(placeOf(owner.entry).topic).filter((up) => line.includes(up)).length,
    ),
  );
}

/** The packed concepts of a cube's nodes that are open to the caller, or those of one dimension. */
function conceptsIn(indexed: IndexedCube, key?: string): string {
  return indexed.dataset.index.card.conceptSets
    .filter((set) => set.dimension === (key ?? set.dimension) && isShownIn(indexed, set))
    .map(({ packed }) => packed)
    .join('');
}

function ownDimensions(indexed: IndexedCube): OwnDimension[] {
  return dimensionsIn(indexed)
    .map((dimension) => ({
      dimension,
      ...conceptCounter(conceptsIn(indexed, dimension.key)),
    }))
    .filter(({ total }) => total > 0);
}

function* overlapping(
  own: readonly OwnDimension[],
  datasets: readonly IndexedDataset[],
  ownPath: string,
): Work<RelatedCube[]> {
  // Most of an office's tables have one of a few lists, so each is compared once.
  const compared = new Map<string, Overlap[]>();
  const found: RelatedCube[] = [];
  for (const dataset of datasets) {
    if (dataset.index.card.conceptSets.length === 0) continue;
    const known = compared.size;
    for (const cube of dataset.cubes) {
      if (cube.path === ownPath || !isReadable(cube)) continue;
      const packed = conceptsIn({ dataset, cube });
      const overlaps = getOrCreate(compared, packed, () => overlapsOf(own, packed));
      if (overlaps.length > 0) found.push({ cube, overlaps });
    }
    if (compared.size > known) yield;
  }
  return found;
}

function overlapsOf(own: readonly OwnDimension[], packed: string): Overlap[] {
  return own
    .map((one) => ({ dimension: one.dimension, total: one.total, count: one.countIn(packed) }))
    .filter(({ count }) => count > 0);
}

/** Each dimension counts by the share of it that a cube has, and for more if few cubes have any of it. */
function closestFirst(
  found: readonly RelatedCube[],
  commonTopics: (cube: KnownCube) => number,
): RelatedCube[] {
  const users = new Map<IndexItem, number>();
  for (const { overlaps } of found)
    for (const { dimension } of overlaps) users.set(dimension, (users.get(dimension) ?? 0) + 1);
  const weightOf = ({ dimension, count, total }: Overlap): number =>
    (count / total) * Math.log(1 + found.length / (users.get(dimension) ?? 1));
  return found
    .map((one) => {
      const shared = one.overlaps.reduce((sum, overlap) => sum + weightOf(overlap), 0);
      const score = shared * (1 + PER_COMMON_TOPIC * commonTopics(one.cube));
      return { one, score, time: updatedAt(one.cube)?.getTime() ?? 0 };
    })
    .sort((a, b) => b.score - a.score || b.time - a.time)
    .map(({ one }) => one);
}
