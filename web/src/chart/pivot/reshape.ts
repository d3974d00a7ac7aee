// Cuts and turns a table by its dimensions, whichever side they are on.
import { getOrCreate } from '../../../../src/model/maps.js';
import { figureAt, NO_FIGURE, partOf, transpose } from '../../table/table.js';
import type { Figure, Head, Line, Table } from '../../table/table.js';
import { keyOf } from '../panels.js';

/** Of a dimension that is nested in itself, the innermost head counts. */
export function headOn(line: Line, dimension: string): Head | undefined {
  return line.findLast((head) => head.dimension.key === dimension);
}

/** The part of a table that has only some nodes of some dimensions. */
export function narrowed(
  table: Table,
  kept: ReadonlyMap<string, readonly { head: Head }[]>,
): Table {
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
