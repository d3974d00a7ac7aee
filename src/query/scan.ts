// All the stored cells of a cube, a batch at a time, for a reader that cannot hold them.
import { admitRead } from '../catalogue/access.js';
import { symbolsOf } from '../catalogue/notes.js';
import type { CubeView } from '../catalogue/view.js';
import { stridesOf, volumeOf, type ScannedCell } from '../model/box.js';
import type { Cube, Dimension, Node } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { RunStatement } from '../model/restart.js';
import { quote } from '../model/suggest.js';
import { givesValues } from '../model/tree.js';
import { each, type Work } from '../model/work.js';

const BOX_CELLS = 10_000;
/** So many cells are about a turn's work for their reader. */
const BATCH_CELLS = 2000;

/** For each dimension, the nodes whose stored cells the caller may read. */
export type ReadableNodes = readonly (readonly Node[])[];

/** Whether a cube has a fixed set of cells. A star's are worked out for each question. */
export function isScannable({ features }: Pick<Cube, 'features'>): boolean {
  return features.includes('PRECALCULATED');
}

/** Lets a scan begin, and finds its nodes. Those of a dimension's default hierarchy come first. */
export function* readableNodes(view: CubeView): Work<ReadableNodes> {
  admitRead(view);
  if (!isScannable(view.cube)) {
    const why = 'its cells are worked out from live tables for each question';
    const message = `Cube ${quote(view.path)} has no file of all its cells: ${why}. Download a slice, or page through its facts.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  const lists: Node[][] = [];
  for (const dimension of view.dimensions) lists.push(yield* nodesOf(view, dimension));
  return lists;
}

function* nodesOf(view: CubeView, dimension: Dimension): Work<Node[]> {
  const byKey = new Map<string, Node>();
  // A node that stands in a further hierarchy too has the same figures there.
  const earlierRefs = new Set<string>();
  for (const hierarchy of dimension.hierarchies) {
    yield* each([...byKey.values()], ({ ref }) => earlierRefs.add(ref));
    const tree = view.tree(hierarchy);
    yield* each([...tree.entries.keys()], (node) => {
      const isStored = givesValues(tree, node) && node.measure?.formula === undefined;
      if (isStored && !byKey.has(node.key) && !earlierRefs.has(node.ref)) byKey.set(node.key, node);
    });
  }
  return [...byKey.values()];
}

/**
 * Gives the stored cells that stand at some nodes. `places` has what the reader keeps for each of
 * those, by dimension and key, and `use` gets a cell's. A cell at any other key is left out.
 */
export async function* scanCells<P extends { readonly node: Node }, T>(
  view: CubeView,
  places: readonly ReadonlyMap<string, P>[],
  use: (at: P[], stored: ScannedCell['stored']) => T,
): AsyncGenerator<T[]> {
  const statement: RunStatement = (run) => view.requestContext.statement(run);
  const symbols = symbolsOf(view);
  const nodes = (): ReadableNodes => places.map((one) => [...one.values()].map(({ node }) => node));
  for await (const page of view.backend.scan?.(statement) ?? byBoxes(view, nodes(), statement)) {
    for (let start = 0; start < page.length; start += BATCH_CELLS) {
      const batch: T[] = [];
      for (const { keys, stored } of page.slice(start, start + BATCH_CELLS)) {
        const at = keys.map((key, dimension) => places[dimension]?.get(key));
        if (!at.every((place) => place !== undefined)) continue;
        const symbol = symbols?.get(stored.raw);
        batch.push(use(at, symbol ? { ...stored, symbol } : stored));
      }
      yield batch;
    }
  }
}

/** For a backend that cannot list its cells: asks for every one, and keeps those that it has. */
async function* byBoxes(
  view: CubeView,
  box: ReadableNodes,
  statement: RunStatement,
): AsyncGenerator<ScannedCell[]> {
  const size = volumeOf(box);
  if (size === 0) return;
  if (size > BOX_CELLS) {
    const at = box.findIndex(({ length }) => length > 1);
    const nodes = required(box[at]);
    const step = Math.max(1, Math.floor(BOX_CELLS / (size / nodes.length)));
    for (let start = 0; start < nodes.length; start += step) {
      yield* byBoxes(view, box.with(at, nodes.slice(start, start + step)), statement);
    }
    return;
  }
  const [block] = await statement((signal) => view.backend.read([box], signal));
  const { raw, status, note } = required(block);
  const strides = stridesOf(box);
  const cells: ScannedCell[] = [];
  for (let index = 0; index < size; index++) {
    const stored = {
      raw: raw[index] ?? null,
      status: status?.[index] ?? null,
      note: note?.[index],
    };
    if (stored.raw === null && !stored.status && !stored.note) continue;
    const keys = box.map(
      (nodes, at) => required(nodes[Math.floor(index / required(strides[at])) % nodes.length]).key,
    );
    cells.push({ keys, stored });
  }
  yield cells;
}
