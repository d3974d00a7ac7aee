// What `fo`, `fz` and `sort` do to a table whose cells have been read.
import { isOmitted, sortByValue, type Omit } from '../../model/arrange.js';
import { KuutioError, required } from '../../model/errors.js';
import type { Stored } from '../../model/number.js';
import type { PivotParams, PivotSort } from '../../model/pivot-params.js';
import { storedIn } from '../../query/cell.js';
import { omitLines, sortRows, type Table } from '../../query/table.js';

export function omitOf({ omitEmpty, omitZero }: PivotParams): Omit {
  if (omitEmpty) return omitZero ? 'EMPTY_AND_ZERO' : 'EMPTY';
  return omitZero ? 'ZERO' : 'NONE';
}

/** Hides and then sorts, so a sort's index counts the lines that are shown. */
export function arrangeLines(table: Table, params: PivotParams): Table {
  const kept = omitLines(table, omitOf(params), isBlank);
  return params.sort ? sortTable(kept, params.sort) : kept;
}

/** To tiku, `..` is an empty cell. No other marker is. */
function isBlank(stored: Stored, omit: Omit): boolean {
  return stored.raw?.trim() === '..' ? omit !== 'ZERO' : isOmitted(stored, omit);
}

function sortTable({ rows, columns }: Table, { by, index, order }: PivotSort): Table {
  const count = (by === 'column' ? columns : rows).length;
  if (count === 0) return { rows, columns };
  if (index >= count) {
    const message = `\`sort\` names ${by} ${index}, but the ${by}s are 0 to ${count - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  if (by === 'column') return sortRows({ rows, columns }, index, order);
  const { cells } = required(rows[index]);
  const sorted = sortByValue([...columns.keys()], (at) => storedIn(required(cells[at])), order);
  const arranged = <T>(items: readonly T[]): T[] => sorted.map((at) => required(items[at]));
  return {
    columns: arranged(columns),
    rows: rows.map((row) => ({ nodes: row.nodes, cells: arranged(row.cells) })),
  };
}
