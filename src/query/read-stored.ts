import { symbolsOf } from '../catalogue/notes.js';
import { treeSoFar, type CubeView } from '../catalogue/view.js';
import { isSet, soleNodeOf, sumsOf, volumeOf, type Box, type Position } from '../model/box.js';
import { required } from '../model/errors.js';
import type { Stored } from '../model/number.js';
import { givesValues } from '../model/tree.js';
import type { Grid, GridValues } from './grid.js';
import { loaderOf } from './loader.js';

export const EMPTY: Stored = { raw: null, status: null };

/** What to ask the backend for, for the cells of a grid. */
export interface GridBox {
  readonly box: Box;
  /** For each of the grid's positions, the box's. None where its cells are empty to this caller. */
  readonly own: readonly (readonly (Position | undefined)[])[];
}

export function boxOf(grid: Grid, isStored: (position: Position) => boolean = () => true): GridBox {
  const { view } = grid;
  const own = view.dimensions.map((_, dimension) =>
    grid.positionsOn(dimension).map((one) => (isStored(one) ? readableAt(view, one) : undefined)),
  );
  const box = own.map((positions) => positions.filter((one) => one !== undefined));
  return { own, box: view.split ? Object.assign(box, { side: view.split.side }) : box };
}

/** Reads a grid's cells from its cube's backend, with all else that the request asks of it. */
export async function readStored(grid: Grid, { box, own }: GridBox): Promise<GridValues> {
  const { requestContext, backend } = grid.view;
  if (volumeOf(box) === 0) return () => EMPTY;
  const { block, offsets } = await loaderOf(requestContext, backend).load(box);
  // Offsets come from the box that was asked for, because a merged block may hold more cells.
  const offsetsOn = (dimension: number): number[] =>
    required(own[dimension]).map((one) =>
      one ? required(offsets[dimension]?.get(one)) : -Infinity,
    );
  const varying = grid.axes.map((axis) => axis.dimension);
  const fixed = [...own.keys()].filter((dimension) => !varying.includes(dimension));
  const places = sumsOf([...fixed, ...varying].map(offsetsOn));
  const symbols = symbolsOf(grid.view);
  return (index) => {
    const offset = places[index] ?? -1;
    if (offset < 0) return EMPTY;
    const raw = block.raw[offset] ?? null;
    const status = block.status?.[offset] ?? null;
    const symbol = symbols?.get(raw);
    if (symbol) return { raw, status, note: block.note?.[offset], symbol };
    return block.note ? { raw, status, note: block.note[offset] } : { raw, status };
  };
}

/** The cube's own position, unless its cells are empty to this caller. */
export function readableAt(view: CubeView, position: Position): Position | undefined {
  const own = view.widened ? view.widened.own(position) : position;
  const node = own && isSet(own) ? (own.within && !own.cut ? soleNodeOf(own) : undefined) : own;
  return !node || node.parent || givesValues(treeSoFar(view, node.hierarchy), node)
    ? own
    : undefined;
}
