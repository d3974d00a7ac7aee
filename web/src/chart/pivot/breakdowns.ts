// A table as a chart sees it: by dimension, whichever side that is on.
import { getOrCreate } from '../../../../src/model/maps.js';
import { dimensionOf, isTime, type Cube } from '../../pivot/cube.js';
import type { View } from '../../pivot/view.js';
import { figureAt, NO_FIGURE, partOf, transpose } from '../../table/table.js';
import type { Figure, Head, Line, Table, Title } from '../../table/table.js';
import { keyOf } from '../panels.js';
import { dayOf } from '../timeline.js';

export interface Option {
  readonly head: Head;
  /** The publisher's total, or a node that has others of the table under it. */
  readonly isTotal: boolean;
  /** Whether the reader has named it in the table, one by one. */
  readonly isPicked: boolean;
  /** How many numbers it has. */
  readonly count: number;
  /** The largest size of a figure in the latest period that it has any for. */
  readonly size: number;
}

/** One of a table's dimensions, with the nodes that the table has of it. */
export interface Breakdown {
  readonly dimension: Title;
  readonly isTime: boolean;
  readonly options: readonly Option[];
}

/** Of a dimension that is nested in itself, the innermost head counts. */
function headOn(line: Line, dimension: string): Head | undefined {
  return line.findLast((head) => head.dimension.key === dimension);
}

export function breakdownsOf(cube: Cube, view: View, table: Table): Breakdown[] {
  return [table, transpose(table)].flatMap((side) => {
    const days = side.columns.map((line) => {
      const period = line.findLast(({ node }) => node.period)?.node.period;
      return period ? dayOf(period) : -Infinity;
    });
    const keys = new Set(side.rows[0]?.map(({ dimension }) => dimension.key));
    return [...keys].map((key) => {
      const dimension = dimensionOf(cube, key);
      const lists = [...view.rows, ...view.columns].filter(
        (one) => one.dimension === key && one.kind === 'list',
      );
      const picked = new Set(lists.flatMap((one) => one.picked.map((node) => node.key)));
      const options = tally(side, key, days).map((one, _, all) => ({
        ...one,
        // A declared total may stand among its parts, with no node under it.
        isTotal:
          one.head.isTotal || (all.length > 1 && dimension.totalNode?.key === one.head.node.key),
        isPicked: picked.has(one.head.node.key),
      }));
      return { dimension, isTime: isTime(dimension), options };
    });
  });
}

/** `days` has the period of each column. */
function tally(
  { rows, figures }: Table,
  dimension: string,
  days: readonly number[],
): Pick<Option, 'head' | 'count' | 'size'>[] {
  const found = new Map<string, { head: Head; count: number; size: number; day: number }>();
  for (const [row, line] of rows.entries()) {
    const head = headOn(line, dimension);
    if (!head) continue;
    const sum = getOrCreate(found, head.node.key, () => ({
      head,
      count: 0,
      size: 0,
      day: -Infinity,
    }));
    const period = line.findLast(({ node }) => node.period)?.node.period;
    const own = period ? dayOf(period) : undefined;
    for (const [column, { value }] of (figures[row] ?? []).entries()) {
      const day = own ?? days[column] ?? -Infinity;
      if (value === null) continue;
      sum.count++;
      if (day > sum.day) [sum.day, sum.size] = [day, 0];
      if (day === sum.day) sum.size = Math.max(sum.size, Math.abs(value));
    }
  }
  return [...found.values()];
}

/** The part of a table that has only some nodes of some dimensions. */
export function narrowed(table: Table, kept: ReadonlyMap<string, readonly Option[]>): Table {
  const sets = [...kept].map(([dimension, options]) => {
    return { dimension, keys: new Set(options.map(({ head }) => head.node.key)) };
  });
  const keptOf = (lines: readonly Line[]): number[] =>
    [...lines.keys()].filter((at) =>
      sets.every(({ dimension, keys }) => {
        const head = headOn(lines[at] ?? [], dimension);
        return !head || keys.has(head.node.key);
      }),
    );
  return partOf(table, keptOf(table.rows), keptOf(table.columns));
}

/** The table with one dimension across, and all the others down. */
export function along(table: Table, dimension: string): Table {
  const side = headOn(table.columns[0] ?? [], dimension) ? table : transpose(table);
  const columns = new Map<string, Line>();
  const series = new Map<string, { line: Line; figures: Map<string, Figure> }>();
  for (const [row, down] of side.rows.entries()) {
    for (const [column, across] of side.columns.entries()) {
      const head = headOn(across, dimension);
      if (!head) continue;
      const line = [...down, ...across.filter((one) => one.dimension.key !== dimension)];
      const { figures } = getOrCreate(series, keyOf(line), () => ({ line, figures: new Map() }));
      figures.set(head.node.key, figureAt(side, row, column));
      getOrCreate(columns, head.node.key, () => [head]);
    }
  }
  const keys = [...columns.keys()];
  return {
    rows: [...series.values()].map(({ line }) => line),
    columns: [...columns.values()],
    figures: [...series.values()].map(({ figures }) =>
      keys.map((key) => figures.get(key) ?? NO_FIGURE),
    ),
  };
}

/** The nodes without the totals, which would dwarf them. A total that the reader picked stays. */
export function partsOf({ options }: Breakdown): readonly Option[] {
  const parts = options.filter(({ isTotal, isPicked }) => !isTotal || isPicked);
  return parts.some(({ count }) => count > 0) ? parts : options;
}

/** Those of a dimension's nodes that the address names. It may name some that the table has lost. */
export function chosenOf({ drawn }: View, { dimension, options }: Breakdown): Option[] | undefined {
  const keys = new Set(drawn.get(dimension.key));
  const chosen = options.filter(({ head }) => keys.has(head.node.key));
  return chosen.length > 0 ? chosen : undefined;
}
