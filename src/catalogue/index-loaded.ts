// The index of a dataset that has no stored one, such as a star model. It is made from the loaded dataset.
import type { IndexEntry } from '../model/catalogue-index.js';
import type { Cube, Dataset, DeclaredDimension, Node } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { buildIndex } from '../providers/index/build.js';
import { keepInMemory } from '../providers/index/in-memory.js';
import { cubesOf } from './access.js';
import type { IndexedDataset } from './indexed.js';
import type { DatasetEntry } from './listing.js';
import { openCube, openDataset, type CubeEntry } from './view.js';

interface Kept {
  readonly dimensions: readonly (readonly DeclaredDimension[])[];
  readonly index: Promise<IndexEntry>;
}

/** By the dataset's key and whether it has the nodes. */
const kept = new WeakMap<Dataset, Map<string, Kept>>();
const NONE: readonly never[] = [];

export async function indexLoaded(
  entry: DatasetEntry,
  withNodes: boolean,
): Promise<IndexedDataset> {
  const owner = await openDataset(entry);
  const { key } = entry.version;
  const cubes = cubesOf(owner);
  const dimensions = await Promise.all(
    cubes.map(async ({ cube, locked }) =>
      withNodes && !locked ? dimensionsOf(cube).catch(passOverDown) : NONE,
    ),
  );
  const build = async (keeps?: (node: Node) => boolean): Promise<IndexEntry> =>
    keepInMemory(await buildIndex(owner.dataset, { key, dimensions, keeps }));
  if (owner.restrictions) return { owner, cubes, index: await build(await opennessIn(cubes)) };

  const own = getOrCreate(kept, owner.dataset, () => new Map<string, Kept>());
  let last = own.get(`${withNodes} ${key}`);
  if (!last?.dimensions.every((list, at) => list === dimensions[at]))
    own.set(`${withNodes} ${key}`, (last = { dimensions, index: build() }));
  return { owner, cubes, index: await last.index };
}

async function dimensionsOf(cube: Cube): Promise<readonly DeclaredDimension[]> {
  return cube.declaredDimensions ? cube.declaredDimensions() : (await cube.contents()).dimensions;
}

/** A test of whether a node is open in every open cube that has it. */
async function opennessIn(cubes: readonly CubeEntry[]): Promise<(node: Node) => boolean> {
  const views = await Promise.all(cubes.filter(({ locked }) => !locked).map(openCube));
  return (node) =>
    views.every((view) => {
      if (!view.dimensions.includes(node.hierarchy.dimension)) return true;
      const { entries, rootIsOpen } = view.tree(node.hierarchy);
      return node.parent ? entries.has(node) : rootIsOpen;
    });
}

export function passOverBroken(error: unknown): readonly never[] {
  if (error instanceof KuutioError && error.extensions.code === 'BAD_DATASET') return NONE;
  throw error;
}

/** A model has a database of its own, and one being down must not hide all other cubes. */
function passOverDown(error: unknown): readonly never[] {
  const isDown = error instanceof KuutioError && error.extensions.code === 'UNAVAILABLE';
  return isDown ? NONE : passOverBroken(error);
}
