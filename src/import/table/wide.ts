import { quote } from '../../model/suggest.js';
import type { TableReadOptions } from '../draft.js';
import { uniqueNames } from '../parsed/keys.js';
import { unreadable, type Spot } from '../report.js';
import { columnsNamed, type Column } from './columns.js';
import { splitFlag } from './eurostat.js';
import { worldBank, type KnownLayout } from './layouts.js';
import { holdsText, holdsYears, periodColumns, periodIn, type ValueHeading } from './headings.js';
import type { SourceRow } from './row-source.js';

/** A wide table, which has a column for each category of a dimension, seen as a long one. */
export interface UnpivotedTable {
  readonly columns: readonly Column[];
  readonly layout: KnownLayout;
  unpivot(rows: readonly SourceRow[]): SourceRow[];
}

/** The value columns, if the options or the periods in the header say that the table is wide. */
export function findHeadings(
  columns: readonly Column[],
  sample: readonly SourceRow[],
  options: TableReadOptions,
  spot: Spot,
): ValueHeading[] {
  const named = (lists: readonly string[] = [], option: string): Column[] =>
    lists.flatMap((list) => columnsNamed(list, option, columns, spot));
  if (options.value) {
    const values = options.across === undefined ? [] : named(options.value, '--value');
    const periods = values.flatMap((column) => periodIn(column) ?? []);
    if (periods.length === values.length) return periods;
    return values.map((column) => ({ column, category: column.name, measure: '' }));
  }

  const ignored = new Set(named(options.ignore, '--ignore'));
  const others = columns.filter((column) => !ignored.has(column));
  const headings = periodColumns(others, sample);
  const [first] = headings;
  if (!first && options.across !== undefined)
    throw unreadable(spot, 'with --across, name the columns of that dimension with --value.');
  if (!first || (options.across === undefined && holdsYears(first.column, sample))) return [];
  const periods = new Set(headings.map(({ column }) => column));
  const stray = others.find(
    (column) => column.at > first.column.at && !periods.has(column) && !holdsText(column, sample),
  );
  if (!stray) return headings;
  throw unreadable(
    spot,
    `there is a column for each period, but ${quote(stray.name)} is not one. Leave it out with --ignore, or name the value columns with --value and their dimension with --across. A header must be one row.`,
  );
}

export function unpivotTable(
  columns: readonly Column[],
  headings: readonly ValueHeading[],
  { across, measureColumn }: TableReadOptions,
  hasFlags: boolean,
  spot: Spot,
): UnpivotedTable {
  refuseRepeats(headings, spot);
  const values = new Set(headings.map(({ column }) => column));
  const stubs = columns.filter((column) => !values.has(column));
  const all = stubs.map((column, at) => ({ ...column, at }));
  const known = worldBank(all);
  const unique = uniqueNames(
    ' ',
    all.map(({ name }) => name),
  );
  function add(header: string): Column {
    const column = { at: all.length, header, name: unique(header) };
    all.push(column);
    return column;
  }

  const [only, second] = new Set(headings.map(({ measure }) => measure));
  const hasMeasures = second !== undefined;
  const isTime = headings.every(({ column }) => periodIn(column));
  const dimension = add(across ?? 'Time');
  const measures = hasMeasures
    ? add((measureColumn ?? known.measure) ? 'Series' : 'Measure')
    : undefined;
  const value = add((!hasMeasures && only) || 'Value');
  const statuses = hasFlags ? [add('Status')] : [];
  const [from, to] = [headings[0], headings.at(-1)].map((one) => quote(one?.column.name ?? ''));
  const remark = `the columns from ${from} to ${to} are read as the dimension ${quote(dimension.name)}. To name it, give --across. To have measures instead, give --value.`;

  function unpivot({ cells, numbers, line }: SourceRow): SourceRow[] {
    const stub = stubs.map(({ at }) => cells[at] ?? '');
    return headings.map(({ column: { at }, category, measure }) => {
      const text = cells[at] ?? '';
      const own = [...(hasMeasures ? [measure] : []), ...(hasFlags ? splitFlag(text) : [text])];
      const stored = [];
      stored[value.at] = numbers?.[at];
      return { line, cells: [...stub, category, ...own], numbers: stored };
    });
  }
  return {
    columns: all,
    layout: {
      ...known,
      measure: known.measure ?? measures,
      value,
      statuses,
      time: isTime ? dimension : undefined,
      remark: across === undefined ? remark : undefined,
    },
    unpivot: (rows) => rows.flatMap(unpivot),
  };
}

function refuseRepeats(headings: readonly ValueHeading[], spot: Spot): void {
  const seen = new Set<string>();
  for (const { column, category, measure } of headings) {
    const key = JSON.stringify([category, measure]);
    if (seen.has(key)) {
      throw unreadable(
        spot,
        `${quote(column.header)} heads two columns. If the header has several rows, join them into one, as in "2024 Men".`,
      );
    }
    seen.add(key);
  }
}
