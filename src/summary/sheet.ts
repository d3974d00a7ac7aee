import { isOmitted, sortByValue, type Direction, type Omit } from '../model/arrange.js';
import { stridesOf } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { present } from '../model/errors.js';
import { linkedMeasure, storedIn, type Cell, type Link } from '../query/cell.js';
import { companionOf, type Companion } from '../query/companion.js';
import { Grid, type GridAxis } from '../query/grid.js';
import type { CubeView } from '../query/view.js';
import { linesOf, type Line } from './lines.js';
import type { Plan } from './plan.js';

/** What may be shown beside a cell. */
export type Extra = Link | 'width';

/** A row or a column, and what it adds to the index of a cell in the grid. */
export interface Placed {
  readonly line: Line;
  readonly offset: number;
}

/** The cells of a plan, in rows and columns. */
export interface Sheet {
  readonly plan: Plan;
  readonly grid: Grid;
  readonly rows: readonly Placed[];
  readonly columns: readonly Placed[];
  extra(kind: Extra, cell: Cell): Cell | null;
  /** Reads the cells and their extras together. */
  read(): Promise<unknown>;
}

export function sheetOf(view: CubeView, plan: Plan, links: readonly Link[]): Sheet {
  const allow = (count: number): void => {
    if (count > view.visit.limits.maxCells) view.visit.spend(count);
  };
  const [rows, columns] = [linesOf(plan.down, allow), linesOf(plan.across, allow)];
  const axes = gridAxes(view, plan, [...rows, ...columns]);
  const grid = new Grid(view, plan.place, axes, links);

  const strides = stridesOf(axes.map(({ nodes }) => nodes));
  const offsets = new Map(
    axes.flatMap(({ nodes }, axis) => nodes.map((node, at) => [node, at * present(strides[axis])])),
  );
  const place = (line: Line): Placed => ({
    line,
    offset: innermostOf(line).reduce((sum, node) => sum + present(offsets.get(node)), 0),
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
    rows: rows.map(place),
    columns: columns.map(place),
    extra: (kind, cell) => extras.get(kind)?.beside(cell) ?? null,
    read: () =>
      Promise.all([grid, ...[...extras.values()].map((one) => one.grid)].map((one) => one.read())),
  };
}

/** Where a line's cells stand: of the nodes that it has on a dimension, the last. */
function innermostOf(line: Line): Node[] {
  return [...new Map(line.map(({ node }) => [node.hierarchy, node])).values()];
}

/** An axis for each dimension that varies, in the cube's order, so the measures come last. */
function gridAxes(view: CubeView, plan: Plan, lines: readonly Line[]): GridAxis[] {
  const used = [...new Set(lines.flatMap(innermostOf))];
  return view.dimensions.flatMap((owner, dimension) =>
    plan.place[dimension]
      ? []
      : [{ dimension, nodes: used.filter((node) => node.hierarchy.dimension === owner) }],
  );
}

export function cellIn({ grid }: Sheet, row: Placed, column: Placed): Cell {
  return { grid, index: row.offset + column.offset };
}

/** Drops lines and sorts columns by the first row. It waits for values only if it does either. */
export async function arrange(sheet: Sheet, omit: Omit, order: Direction | null): Promise<Sheet> {
  if (omit === 'NONE' && !order) return sheet;
  await sheet.read();
  const shows = (row: Placed, column: Placed): boolean =>
    !isOmitted(storedIn(cellIn(sheet, row, column)), omit);
  const rows = sheet.rows.filter((row) => sheet.columns.some((column) => shows(row, column)));
  const columns = sheet.columns.filter((column) => rows.some((row) => shows(row, column)));
  const [first] = rows;
  if (!order || !first) return { ...sheet, rows, columns };

  const isTotal = ({ line }: Placed): boolean => line.some((stop) => stop.isTotal);
  const sorted = sortByValue(
    columns.filter((column) => !isTotal(column)),
    (column) => storedIn(cellIn(sheet, first, column)),
    order,
  );
  return { ...sheet, rows, columns: [...sorted, ...columns.filter(isTotal)] };
}
