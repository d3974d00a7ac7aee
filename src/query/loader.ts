import DataLoader from 'dataloader';
import { stridesOf, type Backend, type Block, type Box, type Position } from '../model/box.js';
import { present } from '../model/errors.js';
import { mergeBoxes } from '../model/merge-boxes.js';
import { oncePerVisit, type Visit } from './visit.js';

/** A block that holds a box. A cell's index in it is the sum of its positions' offsets. */
export interface LoadedBox {
  readonly block: Block;
  readonly offsets: readonly ReadonlyMap<Position, number>[];
}

/** Gathers the boxes that a request asks of one cube, and reads them together when it is idle. */
export const loaderOf = oncePerVisit(
  (visit, backend: Backend) =>
    new DataLoader<Box, LoadedBox>((boxes) => loadBoxes(visit, backend, boxes), {
      cache: false,
      batchScheduleFn: (dispatch) => void visit.idle().then(dispatch),
    }),
);

async function loadBoxes(
  visit: Visit,
  backend: Backend,
  boxes: readonly Box[],
): Promise<LoadedBox[]> {
  const merged = backend.aggregates
    ? boxes.map((box, index) => ({ box, covers: [index] }))
    : mergeBoxes(boxes);
  const blocks = await visit.statement((signal) =>
    backend.read(
      merged.map(({ box }) => box),
      signal,
    ),
  );
  const loaded = new Array<LoadedBox>(boxes.length);
  merged.forEach(({ box, covers }, index) => {
    const offsets = stridesOf(box).map(
      (stride, dimension) =>
        new Map(present(box[dimension]).map((position, at) => [position, at * stride])),
    );
    const shared = { block: present(blocks[index]), offsets };
    for (const covered of covers) loaded[covered] = shared;
  });
  return loaded;
}
