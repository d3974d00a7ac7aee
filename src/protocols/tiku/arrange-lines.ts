// What `fo`, `fz` and `sort` do to a table whose cells have been read.
import { isOmitted, sortByValue, type Omit } from '../../model/arrange.js';
import { KuutioError, required } from '../../model/errors.js';
import type { Stored } from '../../model/number.js';
import type { PivotParams, PivotSort } from '../../model/pivot-params.js';
import type { Work } from '../../model/turns.js';
import { storedIn } from '../../query/cell.js';
import { omitLines, sortRows, withColumns, type Table } from '../../query/table.js';

export function omitOf({ omitEmpty, omitZero }: PivotParams): Omit {
  if (omitEmpty) return omitZero ? 'EMPTY_AND_ZERO' : 'EMPTY';
  return omitZero ? 'ZERO' : 'NONE';
}

/** Hides and then sorts, so a sort's index counts the lines that are shown. */
export function* arrangeLines(table: Table, params: PivotParams): Work<Table> {
  const kept = yield* omitLines(table, omitOf(params), isBlank);
  return params.sort ? yield* sortTable(kept, params.sort) : kept;
}

/** To tiku, `..` is an empty cell. No other marker is. */
function isBlank(stored: Stored, omit: Omit): boolean {
  return stored.raw?.trim() === '..' ? omit !== 'ZERO' : isOmitted(stored, omit);
}

function* sortTable({ rows, columns }: Table, { by, index, order }: PivotSort): Work<Table> {
  const count = (by === 'column' ? columns : rows).length;
  if (count === 0) return { rows, columns };
  if (index >= count) {
    const message = `\`sort\` names ${by} ${index}, but the ${by}s are 0 to ${count - 1}.`;
    throw new KuutioError('BAD_SELECTION', message);
  }
  if (by === 'column') return yield* sortRows({ rows, columns }, index, order);
  const { cells } = required(rows[index]);
  const sorted = yield* sortByValue(
    [...columns.keys()],
    (at) => storedIn(required(cells[at])),
    order,
  );
  return yield* withColumns({ rows, columns }, sorted);
}
