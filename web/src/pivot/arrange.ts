import type { PivotSort } from '../../../src/model/pivot-params.js';
import { figureAt, partOf, transpose, type Figure, type Table } from '../table/table.js';
import type { Settings } from './view.js';

/** Hides and then sorts, so a sort's index counts the lines that are shown. */
export function arrange(table: Table, settings: Settings): Table {
  const kept = withoutBlanks(table, settings);
  const { sort } = settings;
  if (!sort) return kept;
  return sort.by === 'column' ? sortRows(kept, sort) : transpose(sortRows(transpose(kept), sort));
}

/** A marker such as `..` says something, so it is neither empty nor zero. */
function withoutBlanks(table: Table, { omitEmpty, omitZero }: Settings): Table {
  if (!omitEmpty && !omitZero) return table;
  const shows = ({ formatted, value }: Figure): boolean =>
    formatted === null ? !omitEmpty : !(omitZero && value === 0);
  const { rows, columns, figures } = table;
  return partOf(
    table,
    [...rows.keys()].filter((row) => figures[row]?.some(shows)),
    [...columns.keys()].filter((at) => rows.some((_, row) => shows(figureAt(table, row, at)))),
  );
}

/** Rows without a number come last, either way. */
function sortRows(table: Table, { index, order }: PivotSort): Table {
  const sign = order === 'ASC' ? 1 : -1;
  const rows = [...table.rows.keys()].sort((first, second) => {
    const [a, b] = [figureAt(table, first, index).value, figureAt(table, second, index).value];
    return a === null || b === null ? Number(a === null) - Number(b === null) : sign * (a - b);
  });
  return partOf(table, rows, [...table.columns.keys()]);
}

/** Repeated clicks on a row or column sort descending, then ascending, then not at all. */
export function nextSort(
  sort: PivotSort | null,
  by: PivotSort['by'],
  index: number,
): PivotSort | null {
  if (sort?.by !== by || sort.index !== index) return { by, index, order: 'DESC' };
  return sort.order === 'DESC' ? { by, index, order: 'ASC' } : null;
}

/** Where time is outermost across: the first column of the latest period that has a figure. */
export function latestColumn({ columns, figures }: Table): number | undefined {
  const dated = columns.flatMap(([head], at) => {
    const isFilled = figures.some((row) => row[at]?.value != null);
    return head?.node.period && isFilled ? { at, end: head.node.period.end } : [];
  });
  // Of a year and its last month, the month comes first and is the one to see.
  return dated.sort((a, b) => b.end.localeCompare(a.end))[0]?.at;
}
