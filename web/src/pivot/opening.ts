// The view that a cube opens with where neither its URL nor its publisher has said.
import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import { LargestCellDocument } from '../api/operations.generated.js';
import type { LargestCellQuery, Selection } from '../api/operations.generated.js';
import { hierarchyOf, holdsValues, isTime, membersOf, sizeOf } from './cube.js';
import type { Cube, Dimension } from './cube.js';
import type { Plan } from './plan.js';
import { choiceAt, type Choice, type View } from './view.js';

/** A dimension with more nodes than `most` on top opens with `some` of them. */
const SIZES = { rows: { most: 1000, some: 100 }, columns: { most: 30, some: 12 } };
const PROBED_CELLS = 100_000;

/** Time across and the first other breakdown down, leaving the filtered dimensions alone. */
export async function openingView(cube: Cube, view: View): Promise<View> {
  const isFree = ({ key }: Dimension): boolean => !view.filters.some((f) => f.dimension === key);
  const varied = cube.dimensions.filter((one) => isFree(one) && sizeOf(hierarchyOf(one, null)) > 1);
  const time = varied.find(isTime);
  const [first, second] = varied.filter((one) => one !== time);
  const down = first ?? time ?? cube.dimensions.find(isFree) ?? required(cube.dimensions[0]);
  const across = first && (time ?? second);
  return {
    ...view,
    rows: [await topOf(cube, down, 'rows')],
    columns: across ? [await topOf(cube, across, 'columns')] : [],
  };
}

/** The nodes at the top of a dimension. Measures are listed without their folders. */
async function topOf(cube: Cube, dimension: Dimension, side: keyof typeof SIZES): Promise<Choice> {
  const { key } = dimension;
  const { root } = hierarchyOf(dimension, null);
  const { most, some } = SIZES[side];
  const top = choiceAt(key, root);
  if (key === MEASURE && cube.measures && cube.measures.length !== root.childCount) {
    return { ...top, kind: 'list', picked: cube.measures.slice(0, some).map(({ node }) => node) };
  }
  if (root.childCount > most) {
    const picked = await membersOf(cube, { dimension: key, ...endOf(dimension, some) });
    return { ...top, kind: 'list', picked };
  }
  if (root.childCount !== 1 || holdsValues(dimension, root.key, 1)) return top;
  return choiceAt(key, required((await membersOf(cube, { dimension: key, first: 1 }))[0]));
}

function endOf(dimension: Dimension, count: number): Pick<Selection, 'first' | 'last'> {
  return isTime(dimension) ? { last: count } : { first: count };
}

type Found = NonNullable<
  NonNullable<LargestCellQuery['cube']>['slice']
>['cells'][number]['nodes'][number];

/** Gives the node of the largest figure on any dimension, or null if there is no figure. */
async function findLargest(
  cube: Cube,
  by: Selection[],
  where: Selection[],
): Promise<((dimension: string) => Found) | null> {
  const cell = (await cube.api.ask(LargestCellDocument, { ...cube.at, by, where })).cube?.slice
    ?.cells[0];
  if (!cell) return null;
  return (dimension) =>
    required(cell.nodes[cube.dimensions.findIndex(({ key }) => key === dimension)]);
}

/**
 * Totals may be missing and cubes sparse, so a likely view may still be empty. This tries moving
 * one filter at a time, and then a sample of the lowest levels. Null if that is empty too.
 */
export async function movedToFigures(cube: Cube, view: View, plan: Plan): Promise<View | null> {
  const free = cube.dimensions.filter(({ key }) => !view.filters.some((f) => f.dimension === key));
  const held = free.filter(({ key }) => !plan.by.some(({ dimension }) => dimension === key));
  for (const dimension of held) {
    const { key } = dimension;
    const count = Math.ceil(PROBED_CELLS / Math.max(1, plan.size));
    const keys = key === MEASURE ? cube.measures?.map(({ node }) => node.key) : undefined;
    const nodeOn = await findLargest(
      cube,
      [...plan.by, { dimension: key, keys, ...endOf(dimension, count) }],
      plan.where.filter((one) => one.dimension !== key),
    );
    if (nodeOn) return { ...view, filters: [...view.filters, choiceAt(key, nodeOn(key))] };
  }

  const where = plan.where.filter((one) => !free.some(({ key }) => key === one.dimension));
  const nodeOn = await findLargest(cube, sampleOf(cube, free), where);
  if (!nodeOn) return null;
  const around = ({ dimension }: Choice): Choice => {
    const node = nodeOn(dimension);
    return choiceAt(dimension, node.parent ?? node);
  };
  return {
    ...view,
    rows: view.rows.map(around),
    columns: view.columns.map(around),
    filters: [...view.filters, ...held.map(({ key }) => choiceAt(key, nodeOn(key)))],
  };
}

/**
 * Selects a sample of each dimension within a budget of cells. Large ones get what small ones
 * leave.
 */
function sampleOf(cube: Cube, dimensions: readonly Dimension[]): Selection[] {
  const measures = cube.measures?.map(({ node }) => node.key) ?? [];
  const lowest = dimensions.map((dimension) => {
    const level = hierarchyOf(dimension, null).levels.at(-1);
    if (dimension.key === MEASURE)
      return { dimension, size: measures.length, pick: { keys: measures } };
    return {
      dimension,
      size: level?.size ?? 1,
      pick: level ? { level: level.key } : { children: false },
    };
  });
  let cells = PROBED_CELLS;
  return lowest
    .sort((a, b) => a.size - b.size)
    .map(({ dimension, size, pick }, done) => {
      const count = Math.max(1, Math.min(size, Math.floor(cells ** (1 / (lowest.length - done)))));
      cells /= count;
      return { dimension: dimension.key, ...pick, ...endOf(dimension, count) };
    });
}
