import { required } from '../../../src/model/errors.js';
import { FiguresDocument, LayoutDocument } from '../api/operations.generated.js';
import { withRemarks } from '../table/remarks.js';
import { withPlaces } from '../chart/pivot/map-view.js';
import { NO_FIGURE, transpose, type Figure, type Line, type Table } from '../table/table.js';
import type { Cube } from './cube.js';
import { calculate, type Calculated } from './formulas.js';
import { viewOf, type Layer } from './layer.js';
import { computedPlan, linesOf, planOf, type Plan } from './plan.js';
import type { View } from './view.js';

export interface Pivot {
  readonly view: View<Layer>;
  readonly calculated: Calculated | null;
  /** Of the figures that are shown, calculated or not. */
  readonly plan: Plan;
  /** Before sorting and hiding. Null where it has too many cells, or they could not be read. */
  readonly table: Table | null;
  readonly error?: Error;
}

/** More than this would take a browser too long. Downloads have only the server's limit. */
const MAX_CELLS = 200_000;
const MAX_EMPTY_LINES = 10;

export async function loadPivot(cube: Cube, parameters: string): Promise<Pivot> {
  // A layout that failed with the cube is asked for again, for the sake of its error.
  const layout =
    (parameters === cube.openedAt ? cube.pivot : null) ??
    required((await cube.api.ask(LayoutDocument, { ...cube.at, parameters })).cube?.pivot);
  const pivot = await pivotOf(cube, await withPlaces(cube, viewOf(layout)));
  return layout.isAutomatic ? withSparseLinesOmitted(pivot) : pivot;
}

/** Turns on `omitEmpty` where empty rows or columns would far outnumber those with figures. */
function withSparseLinesOmitted(pivot: Pivot): Pivot {
  const { table, view } = pivot;
  const isSparse = ({ figures }: Table): boolean => {
    const filled = figures.filter((row) => row.some(({ formatted }) => formatted !== null)).length;
    return filled > 0 && figures.length - filled > Math.max(filled, MAX_EMPTY_LINES);
  };
  const omits = table && (isSparse(table) || isSparse(transpose(table)));
  return omits ? { ...pivot, view: { ...view, omitEmpty: true } } : pivot;
}

/** Where only the figures fail, the view is kept, so that the reader can change it. */
async function pivotOf(cube: Cube, view: View<Layer>): Promise<Pivot> {
  const calculated = calculate(cube, view);
  const stored = planOf(calculated?.view ?? view);
  const plan = calculated ? computedPlan(stored, calculated.compute) : stored;
  const pivot = { view, calculated, plan, table: null };
  if (plan.size > MAX_CELLS) return pivot;
  try {
    return { ...pivot, table: await readTable(cube, calculated?.view ?? view, stored, plan) };
  } catch (error) {
    if (error instanceof Error) return { ...pivot, error };
    throw error;
  }
}

async function readTable(
  cube: Cube,
  view: View<Layer>,
  { by, where }: Plan,
  shown: Plan,
): Promise<Table> {
  const { compute } = shown;
  const answer = await cube.api.ask(FiguresDocument, {
    ...cube.at,
    by,
    where,
    decimals: view.decimals,
    limits: view.showLimits,
    sampleSize: view.showSampleSize,
    compute,
    isComputed: compute !== undefined,
    computedBy: compute ? shown.by : [],
    computedWhere: compute && shown.where,
  });
  const slice = required(answer.cube?.slice);
  const [{ axes }, stored] = [slice, withRemarks(slice)];
  const computed = answer.cube?.computed?.cells;
  const cells = computed ? stored.map((cell, at) => resultOf(cell, computed[at])) : stored;

  // Cells are found by key, not by order: a new run may have come since the nodes were listed.
  const offsets = new Map<string, Map<string, number>>();
  let stride = cells.length;
  for (const [axis, { nodes }] of axes.entries()) {
    stride /= nodes.length;
    const step = stride;
    const byKey = new Map(nodes.map(({ key }, index) => [key, index * step]));
    offsets.set(required(by[axis]).dimension, byKey);
  }
  const offsetOf = (line: Line): number => {
    // Of a dimension that is nested in itself, the innermost node counts.
    const keys = new Map(line.map(({ dimension, node }) => [dimension.key, node.key]));
    return [...keys].reduce((sum, [axis, key]) => sum + (offsets.get(axis)?.get(key) ?? NaN), 0);
  };

  const [rows, columns] = [linesOf(cube, view, 'rows'), linesOf(cube, view, 'columns')];
  const across = columns.map(offsetOf);
  const figures = rows
    .map(offsetOf)
    .map((down) => across.map((offset) => cells[down + offset] ?? NO_FIGURE));
  return { rows, columns, figures };
}

/** What is calculated from a figure keeps that figure's flag and notes. A marker stays as it is. */
function resultOf(stored: Figure, result?: Pick<Figure, 'value' | 'formatted'>): Figure {
  if (stored.value === null && result?.value == null) return stored;
  return result?.value == null ? NO_FIGURE : { ...stored, ...result };
}
