import type { NodeView } from '../catalogue/view.js';
import { stridesOf, sumsOf } from '../model/box.js';
import { MEASURE } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { valueOf } from '../model/number.js';
import { entryOf } from '../model/tree.js';
import { readCell, type Cell } from '../query/cell.js';
import { sliceOf, type Slice } from '../query/slice.js';
import type { Lines, Table } from '../query/table.js';
import { ALIGNMENTS } from './grammar.js';
import type { Line, AxisPosition } from './lines.js';
import { cellIn, type PlacedLine, type SummaryTable } from './table.js';
import type { Element } from './xml.js';

export type Alignment = (typeof ALIGNMENTS)[number];

/** A table, and what its presentation says of how to show it. */
export interface DisplayedTable extends SummaryTable {
  readonly element: Element;
  readonly offersDrilling: boolean;
}

export interface Heading extends NodeView {
  readonly total: boolean;
  readonly emphasized: boolean;
  readonly drillable: boolean;
  readonly align: Alignment | null;
}

export interface Series {
  readonly shown: DisplayedTable;
  readonly row: PlacedLine;
}

export interface Figure extends Series {
  readonly column: PlacedLine;
  readonly cell: Cell;
}

function alignmentOf({ axis: { holder } }: AxisPosition, attribute: string): Alignment | null {
  const given = holder?.attributes.get(attribute) ?? holder?.attributes.get('alignall');
  return ALIGNMENTS.find((one) => one === given) ?? null;
}

function isEmphasizedAt({ plan }: SummaryTable, { axis, node, isTotal }: AxisPosition): boolean {
  return plan.emphasized.has(node) || (isTotal && axis.total === 'highlight');
}

export function headingsOf(shown: DisplayedTable, line: Line): Heading[] {
  return line.map((position) => {
    const { node, axis, isTotal } = position;
    const mayDrill = node.hierarchy.dimension.key !== MEASURE && !isTotal;
    return {
      view: shown.grid.view,
      node,
      total: isTotal,
      emphasized: isEmphasizedAt(shown, position),
      drillable: shown.offersDrilling && mayDrill && entryOf(axis.tree, node).children.length > 0,
      align: alignmentOf(position, 'alignheader'),
    };
  });
}

export function seriesOf(shown: DisplayedTable): Series[] {
  return shown.rows.map((row) => ({ shown, row }));
}

export function figuresOf({ shown, row }: Series): Figure[] {
  return shown.columns.map((column) => ({ shown, row, column, cell: cellIn(shown, row, column) }));
}

export function isEmphasized({ shown, row, column }: Figure): boolean {
  return [...row.line, ...column.line].some((position) => isEmphasizedAt(shown, position));
}

/** A column's alignment overrides a row's, and an inner axis's overrides an outer one's. */
export function figureAlignment({ row, column }: Figure): Alignment | null {
  const given = [...row.line, ...column.line].map((position) => alignmentOf(position, 'aligndata'));
  return given.findLast((one) => one !== null) ?? null;
}

export function isHighlighted({ shown, cell }: Figure): boolean | Promise<boolean> {
  const highlight = shown.element.attributes.get('highlight');
  if (highlight === undefined) return false;
  return readCell(cell, ({ raw }) => {
    const value = valueOf(raw) ?? NaN;
    return (value === 0 && highlight !== 'negatives') || (value < 0 && highlight !== 'zeros');
  });
}

export function asTable(table: SummaryTable): Table {
  const { grid, rows, columns } = table;
  const linesOf = (lines: readonly PlacedLine[]): Lines => ({
    length: lines.length,
    nodesAt: (at) => required(lines[at]).line.map(({ node }) => ({ view: grid.view, node })),
  });
  return {
    rows: linesOf(rows),
    columns: linesOf(columns),
    grids: [grid],
    cellAt: (row, column) => cellIn(table, required(rows[row]), required(columns[column])),
  };
}

/** A chart's cells: the categories on the first axis, and the nodes of its series on the others. */
export function asSlice({ plan, grid, rows, columns }: SummaryTable): Slice {
  const { view } = grid;
  const axisPositions = [...columns, ...rows].flatMap(({ line }) => line);
  const strides = stridesOf(grid.axes.map(({ nodes }) => nodes));
  const axes = [...plan.across, ...plan.down].map((axis) => {
    const { dimension } = axis.tree.hierarchy;
    const at = grid.axes.findIndex((one) => view.dimensions[one.dimension] === dimension);
    const positions = new Map(required(grid.axes[at]).nodes.map((node, index) => [node, index]));
    const nodes = [
      ...new Set(
        axisPositions.filter((position) => position.axis === axis).map(({ node }) => node),
      ),
    ];
    const offsets = nodes.map((node) => required(positions.get(node)) * required(strides[at]));
    return { view, dimension, nodes: nodes.map((node) => ({ view, node })), offsets };
  });
  const indexes = sumsOf(axes.map(({ offsets }) => offsets));
  const cell = (index: number): Cell => ({ grid, index: required(indexes[index]) });
  return { ...sliceOf(grid), axes, size: indexes.length, cell };
}
