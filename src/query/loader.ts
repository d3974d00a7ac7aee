import DataLoader from 'dataloader';
import { stridesOf, type Backend, type Block, type Box, type Position } from '../model/box.js';
import { required } from '../model/errors.js';
import { oncePerRequest, type RequestContext } from '../request/context.js';
import { mergeBoxes } from './merge-boxes.js';

/** A block that holds a box. A cell's index in it is the sum of its positions' offsets. */
export interface LoadedBox {
  readonly block: Block;
  readonly offsets: readonly ReadonlyMap<Position, number>[];
}

/** Gathers the boxes that a request asks of one cube, and reads them together when it is idle. */
export const loaderOf = oncePerRequest(
  (requestContext, backend: Backend) =>
    new DataLoader<Box, LoadedBox>((boxes) => loadBoxes(requestContext, backend, boxes), {
      cache: false,
      batchScheduleFn: (dispatch) => void requestContext.idle().then(dispatch),
    }),
);

async function loadBoxes(
  requestContext: RequestContext,
  backend: Backend,
  boxes: readonly Box[],
): Promise<LoadedBox[]> {
  const merged = backend.aggregates
    ? boxes.map((box, index) => ({ box, covers: [index] }))
    : mergeBoxes(boxes);
  const blocks = await requestContext.statement((signal) =>
    ((requestContext.skipsRemarks && backend.withoutRemarks) || backend).read(
      merged.map(({ box }) => box),
      signal,
    ),
  );
  const loaded = new Array<LoadedBox>(boxes.length);
  merged.forEach(({ box, covers }, index) => {
    const offsets = stridesOf(box).map(
      (stride, dimension) =>
        new Map(required(box[dimension]).map((position, at) => [position, at * stride])),
    );
    const shared = { block: required(blocks[index]), offsets };
    for (const covered of covers) loaded[covered] = shared;
  });
  return loaded;
}
