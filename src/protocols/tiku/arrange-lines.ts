// What `fo`, `fz` and `sort` do to a table whose cells have been read.
import { isOmitted, sortByValue, type Omit } from '../../model/arrange.js';
import { KuutioError } from '../../model/errors.js';
import type { Stored } from '../../model/number.js';
import type { PivotParams, PivotSort } from '../../model/pivot-params.js';
import type { Work } from '../../model/work.js';
import { storedIn } from '../../query/cell.js';
import { omitLines, placesOf, rearranged, sortRows, type Table } from '../../query/table.js';

export function omitOf({ omitEmpty, omitZero }: PivotParams): Omit {
  if (omitEmpty) return omitZero ? 'EMPTY_AND_ZERO' : 'EMPTY';
  return omitZero ? 'ZERO' : 'NONE';
}

export function hideLines(table: Table, params: PivotParams): Work<Table> {
  return omitLines(table, omitOf(params), isBlank);
}

/** To tiku, `..` is an empty cell. No other marker is. */
function isBlank(stored: Stored, omit: Omit): boolean {
  return stored.raw?.trim() === '..' ? omit !== 'ZERO' : isOmitted(stored, omit);
}

/** It comes after hiding, so its index counts the lines that are shown. */
export function* sortLines(table: Table, { by, index, order }: PivotSort): Work<Table> {
  const count = (by === 'column' ? table.columns : table.rows).length;
  if (count === 0) return table;
  if (index >= count) {
    const message = `\`sort\` names ${by} ${index}, but the ${by}s are 0 to ${count - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  if (by === 'column') return yield* sortRows(table, index, order);
  const storedAt = (column: number): Stored => storedIn(table.cellAt(index, column));
  const columns = yield* sortByValue(yield* placesOf(table.columns), storedAt, order);
  return rearranged(table, { columns });
}
