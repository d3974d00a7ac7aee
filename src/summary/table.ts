import type { CubeView } from '../catalogue/view.js';
import { isOmitted, sortByValue, type Direction, type Omit } from '../model/arrange.js';
import { stridesOf } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { linkedMeasure, storedIn, type Cell, type MeasureLink } from '../query/cell.js';
import { companionOf, type Companion } from '../query/companion.js';
import { Grid, type GridAxis } from '../query/grid.js';
import { linesOf, type Line } from './lines.js';
import type { PresentationPlan } from './plan.js';

/** A figure shown with a cell: a confidence limit, the sample size, or the width of its bar. */
export type Extra = MeasureLink | 'width';

/** A row or a column, and what it adds to the index of a cell in the grid. */
export interface PlacedLine {
  readonly line: Line;
  readonly offset: number;
}

/** The cells of a plan, in rows and columns. */
export interface SummaryTable {
  readonly plan: PresentationPlan;
  readonly grid: Grid;
  readonly rows: readonly PlacedLine[];
  readonly columns: readonly PlacedLine[];
  extra(kind: Extra, cell: Cell): Cell | null;
  /** Reads the cells and their extras together. */
  read(): Promise<unknown>;
}

export function summaryTableOf(
  view: CubeView,
  plan: PresentationPlan,
  links: readonly MeasureLink[],
): SummaryTable {
  const checkCount = (count: number): void => {
    if (count > view.requestContext.limits.maxCells) view.requestContext.spend(count);
  };
  const [rows, columns] = [linesOf(plan.down, checkCount), linesOf(plan.across, checkCount)];
  const axes = gridAxes(view, plan, [...rows, ...columns]);
  const grid = new Grid(view, plan.coordinate, axes, links);

  grid.count();
  const strides = stridesOf(axes.map(({ nodes }) => nodes));
  const offsets = new Map(
    axes.flatMap(({ nodes }, axis) =>
      nodes.map((node, at) => [node, at * required(strides[axis])]),
    ),
  );
  const withOffset = (line: Line): PlacedLine => ({
    line,
    offset: innermostOf(line).reduce((sum, node) => sum + required(offsets.get(node)), 0),
  });

  const extras = new Map<Extra, Companion>(
    links.map((link) => [link, companionOf(grid, (node) => linkedMeasure(view, node, link))]),
  );
  if (plan.width)
    extras.set(
      'width',
      companionOf(grid, () => plan.width),
    );
  return {
    plan,
    grid,
    rows: rows.map(withOffset),
    columns: columns.map(withOffset),
    extra: (kind, cell) => extras.get(kind)?.beside(cell) ?? null,
    read: () =>
      Promise.all([grid, ...[...extras.values()].map((one) => one.grid)].map((one) => one.read())),
  };
}

/** The nodes that address a line's cells: for each dimension, the one on its innermost axis. */
function innermostOf(line: Line): Node[] {
  return [...new Map(line.map(({ node }) => [node.hierarchy, node])).values()];
}

/** An axis for each dimension that varies, in the cube's order, so the measures come last. */
function gridAxes(view: CubeView, plan: PresentationPlan, lines: readonly Line[]): GridAxis[] {
  const used = [...new Set(lines.flatMap(innermostOf))];
  return view.dimensions.flatMap((owner, dimension) =>
    plan.coordinate[dimension]
      ? []
      : [{ dimension, nodes: used.filter((node) => node.hierarchy.dimension === owner) }],
  );
}

export function cellIn({ grid }: SummaryTable, row: PlacedLine, column: PlacedLine): Cell {
  return { grid, index: row.offset + column.offset };
}

/**
 * Drops the rows and columns that `omit` names, and sorts the columns by the first row's values. It
 * reads the cells only if it has one of these to do.
 */
export async function arrange(
  table: SummaryTable,
  omit: Omit,
  order: Direction | null,
): Promise<SummaryTable> {
  if (omit === 'NONE' && !order) return table;
  await table.read();
  const shows = (row: PlacedLine, column: PlacedLine): boolean =>
    !isOmitted(storedIn(cellIn(table, row, column)), omit);
  const rows = table.rows.filter((row) => table.columns.some((column) => shows(row, column)));
  const columns = table.columns.filter((column) => rows.some((row) => shows(row, column)));
  const [first] = rows;
  if (!order || !first) return { ...table, rows, columns };

  const isTotal = ({ line }: PlacedLine): boolean => line.some((position) => position.isTotal);
  const sorted = await table.grid.view.requestContext.inTurns(
    sortByValue(
      columns.filter((column) => !isTotal(column)),
      (column) => storedIn(cellIn(table, first, column)),
      order,
    ),
  );
  return { ...table, rows, columns: [...sorted, ...columns.filter(isTotal)] };
}
